import { windowLimits } from './limits'
import { type Choice, pick } from './picker'

export interface MenuAction extends Choice {
  disabled?: boolean
  checked?: boolean
  run?(): unknown
  /** A submenu, built when it opens. */
  items?(): MenuItem[] | Promise<MenuItem[]>
}

export type MenuItem = MenuAction | 'separator'

/** Walks a menu and its submenus as searchable lists, and runs what is chosen. */
export async function pickFromMenu(label: string, items: MenuItem[]): Promise<void> {
  const actions = items.filter((item): item is MenuAction => item !== 'separator' && !item.disabled)
  const chosen = await pick({ label, items: actions })
  if (chosen?.items) await pickFromMenu(chosen.label, await chosen.items())
  else await chosen?.run?.()
}

/** A menu that is too long ends in a search through all of it. */
export function shortened(label: string, items: MenuItem[]): MenuItem[] {
  if (items.length <= windowLimits.menuItems) return items
  const search = {
    label: `Search all ${items.length.toLocaleString('en')}…`,
    icon: 'search',
    run: () => pickFromMenu(label, items),
  }
  return [search, 'separator', ...items.slice(0, windowLimits.menuItems)]
}
