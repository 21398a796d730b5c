import { create } from 'zustand'
import { isMac } from '../bridge'
import { type MenuAnchor, showMenu } from '../ui/menu'
import { type MenuAction, type MenuItem, pickFromMenu } from '../ui/menu-items'
import { attempt } from '../ui/notices'
import { keyLabel } from './keys'
import { type Context, focusedContext, type Subjects } from './subjects'

export const menuBarNames = ['File', 'Edit', 'View', 'Target', 'Debug', 'Run', 'Chests', 'Help'] as const

/** A menu of the menu bar, or a context menu: `value` (on any value), `editor`, or one that a feature names. */
export type MenuName = (typeof menuBarNames)[number] | 'value' | 'editor' | (string & {})

interface CommandOver<Given> {
  /** `feature.verb`. */
  id: string
  title: string
  /** A title that says more, for where the command applies. */
  titleFor?(context: Given): string
  icon?: string
  /** Such as `Mod+Shift+P`; the first is shown. Of commands with one key, the one that `needs` most gets it. */
  keys?: string[]
  menus?: MenuName[]
  /**
   * Menus sort by this. The menu bar puts a line between groups; a context menu, between pairs of them:
   * 1 and 2 run and inspect, 3 and 4 keep and hook, 5 and 6 edit, 7 and 8 copy, 9 removes.
   */
  group?: number
  /** Set to `false` to keep it out of the palette. */
  palette?: boolean
  /** Where it is false the command is hidden, and its key is free. */
  when?(context: Given): boolean
  /** Where it is false the command is greyed out. */
  enabled?(context: Given): boolean
  checked?(context: Given): boolean
  /** What it throws is shown as a notice. */
  run?(context: Given): unknown
  /** In place of `run`: a submenu, which the palette and the menu bar walk as searchable lists. */
  items?(context: Given): MenuItem[] | Promise<MenuItem[]>
}

export type Command = CommandOver<Context> & { needs?: readonly (keyof Subjects)[] }

/** Declares a command. It applies only where all that it `needs` is around the focus or the right click. */
export function command<Needed extends keyof Subjects = never>(
  declared: CommandOver<Context & Pick<Subjects, Needed>> & { needs?: readonly Needed[] },
): Command {
  return declared as Command
}

/** The one table. `revision` grows when what is enabled may have changed. */
export const useCommands = create<{ commands: Command[]; revision: number }>(() => ({
  commands: [],
  revision: 0,
}))

export function applies(entry: Command, context: Context): boolean {
  return (entry.needs ?? []).every((name) => context[name] !== undefined) && (entry.when?.(context) ?? true)
}

export function isEnabled(entry: Command, context: Context): boolean {
  return applies(entry, context) && (entry.enabled?.(context) ?? true)
}

export function commandNamed(id: string): Command | undefined {
  return useCommands.getState().commands.find((entry) => entry.id === id)
}

export function keysOf(entry: Command | undefined): string | undefined {
  return entry?.keys?.[0] && keyLabel(entry.keys[0], isMac())
}

export function runCommand(id: string, context: Context = focusedContext()): Promise<void> {
  return attempt(async () => {
    const entry = commandNamed(id)
    if (!entry) throw new Error(`There is no command ${id}.`)
    if (!isEnabled(entry, context)) return
    if (entry.items) await pickFromMenu(entry.title, await entry.items(context))
    else await entry.run?.(context)
  })
}

export function actionOf(entry: Command, context: Context): MenuAction {
  const { items } = entry
  return {
    label: entry.titleFor?.(context) ?? entry.title,
    icon: entry.icon,
    keys: keysOf(entry),
    disabled: !isEnabled(entry, context),
    checked: entry.checked?.(context),
    run: () => runCommand(entry.id, context),
    items: items && (() => items(context)),
  }
}

/** The commands of some menus in order, with a separator between groups. */
export function arranged(
  menus: readonly MenuName[],
  keep: (entry: Command) => boolean,
  groupsPerSection = 1,
): (Command | 'separator')[] {
  const groupOf = (entry: Command) => entry.group ?? 5
  const sectionOf = (entry: Command) => Math.ceil(groupOf(entry) / groupsPerSection)
  const listed = useCommands
    .getState()
    .commands.filter((entry) => entry.menus?.some((menu) => menus.includes(menu)) && keep(entry))
    .sort((a, b) => groupOf(a) - groupOf(b))
  return listed.flatMap((entry, index) => {
    const previous = listed[index - 1]
    return previous && sectionOf(previous) !== sectionOf(entry) ? ['separator' as const, entry] : [entry]
  })
}

/** Shows the commands of these menus that apply in a context (see `contextAt`), after any `extra` items. */
export function showCommandMenu(
  menus: readonly MenuName[],
  context: Context,
  at: MenuAnchor,
  extra: MenuItem[] = [],
): Promise<void> {
  const items = arranged(menus, (entry) => applies(entry, context), 2).map((entry) =>
    entry === 'separator' ? entry : actionOf(entry, context),
  )
  const between: MenuItem[] = extra.length > 0 && items.length > 0 ? ['separator'] : []
  return showMenu([...extra, ...between, ...items], at)
}
