import type { MenuBarItem, MenuBarMenu } from '../../shared/contract/app'
import { call, on } from '../bridge'
import { reportProblem } from '../ui/problems'
import { applies, arranged, isEnabled, menuBarNames, runCommand, useCommands } from './commands'
import { acceleratorOf } from './keys'
import { focusedContext } from './subjects'

function currentMenus(): MenuBarMenu[] {
  const context = focusedContext()
  const itemsOf = (name: string) =>
    arranged([name], () => true).map((entry): MenuBarItem => {
      if (entry === 'separator') return entry
      return {
        id: entry.id,
        label: entry.items ? `${entry.title}…` : entry.title,
        key: entry.keys?.[0] && acceleratorOf(entry.keys[0]),
        enabled: isEnabled(entry, context),
        checked: entry.checked && applies(entry, context) ? entry.checked(context) : undefined,
      }
    })
  // The system adds its own items to the first three.
  return menuBarNames
    .map((label) => ({ label, items: itemsOf(label) }))
    .filter((menu, index) => index < 3 || menu.items.length > 0)
}

/** Keeps the system's menu bar in step with the table of commands. */
export function startMenuBar(): void {
  let sent = ''
  let timer: ReturnType<typeof setTimeout> | undefined
  const send = () => {
    timer = undefined
    const menus = currentMenus()
    if (sent === JSON.stringify(menus)) return
    sent = JSON.stringify(menus)
    call('app.setMenus', { menus }).catch(reportProblem)
  }
  useCommands.subscribe(() => {
    if (timer === undefined) timer = setTimeout(send, 150)
  })
  on('app.menuPicked', ({ id }) => void runCommand(id))
  send()
}
