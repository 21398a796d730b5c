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

export function buildMenuBar(menus: MenuBarMenu[], onPick: (id: string) => void): Menu {
  const labels = [...new Set([...systemItems.keys(), ...menus.map(({ label }) => label)])]
  const template = labels.map((label): Item => {
    const own = menus.flatMap((menu) => (menu.label === label ? menu.items : []))
    const system = systemItems.get(label) ?? []
    const between = own.length > 0 && system.length > 0 ? [separator] : []
    return { label, submenu: [...own.map((item) => itemOf(item, onPick)), ...between, ...system] }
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
