import { Menu, type MenuItemConstructorOptions } from 'electron'
import type { MenuBarItem, MenuBarMenu } from '../../shared/contract/app'
import { devServer } from './page'

type Item = MenuItemConstructorOptions

const isMac = process.platform === 'darwin'
const separator: Item = { type: 'separator' }

// Outside macOS the page gets these keys by itself, and a second handler would act twice.
const editing = (['cut', 'copy', 'paste', 'selectAll'] as const).map(
  (role): Item => ({ role, registerAccelerator: false }),
)

/** The system's own items, added to the end of the menu with that label. */
const systemItems = new Map<string, Item[]>([
  ['File', [{ role: isMac ? 'close' : 'quit' }]],
  ['Edit', isMac ? [{ role: 'undo' }, { role: 'redo' }, separator, ...editing] : editing],
  [
    'View',
    [
      { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
      { role: 'zoomOut' },
      { role: 'resetZoom' },
      // Its usual key, F11, steps into a call.
      { role: 'togglefullscreen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'Ctrl+Shift+F11' },
      ...(devServer ? [separator, { role: 'toggleDevTools' } as const] : []),
    ],
  ],
])

/** Gives a function that shows these menus. `onReplaced` runs when that took a new native menu. */
export function createMenuBar(
  onPick: (id: string) => void,
  onReplaced: () => void,
): (menus: MenuBarMenu[]) => void {
  let shownShape: string | undefined
  return (menus) => {
    // Each step in the debugger changes what is enabled, and replacing a menu would close it under the pointer.
    const shape = JSON.stringify(menus, (key, value) =>
      key === 'enabled' ? undefined : key === 'checked' ? value !== undefined : value,
    )
    if (shape === shownShape) return updateStates(menus)
    Menu.setApplicationMenu(buildMenuBar(menus, onPick))
    shownShape = shape
    onReplaced()
  }
}

function updateStates(menus: MenuBarMenu[]): void {
  const given = menus.flatMap(({ items }) => items).filter((item) => item !== 'separator')
  for (const shown of Menu.getApplicationMenu()?.items.flatMap(({ submenu }) => submenu?.items ?? []) ?? []) {
    const item = given.find(({ id }) => id === shown.id)
    if (item) Object.assign(shown, { enabled: item.enabled ?? true, checked: item.checked ?? false })
  }
}

function buildMenuBar(menus: MenuBarMenu[], onPick: (id: string) => void): Menu {
  const labels = [...new Set([...systemItems.keys(), ...menus.map(({ label }) => label)])]
  const template = labels.map((label): Item => {
    const own = menus.flatMap((menu) => (menu.label === label ? menu.items : []))
    const system = systemItems.get(label) ?? []
    const between = own.length > 0 && system.length > 0 ? [separator] : []
    // The ampersand gives it a key with Alt; macOS drops it.
    return {
      label: `&${label}`,
      submenu: [...own.map((item) => itemOf(item, onPick)), ...between, ...system],
    }
  })
  if (isMac) {
    template.splice(labels.includes('Help') ? labels.indexOf('Help') : labels.length, 0, {
      role: 'windowMenu',
    })
    template.unshift({ role: 'appMenu' })
  }
  return Menu.buildFromTemplate(template)
}

function itemOf(item: MenuBarItem, onPick: (id: string) => void): Item {
  if (item === 'separator') return separator
  return {
    id: item.id,
    label: item.label.replaceAll('&', '&&'),
    accelerator: item.key,
    registerAccelerator: false,
    enabled: item.enabled ?? true,
    ...(item.checked !== undefined && { type: 'checkbox', checked: item.checked }),
    click(_item, _window, { triggeredByAccelerator }) {
      // macOS passes on keys that the page has seen and declined.
      if (!triggeredByAccelerator) onPick(item.id)
    },
  }
}
