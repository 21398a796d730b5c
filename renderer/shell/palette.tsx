import { Button } from '../ui/controls'
import { pick } from '../ui/picker'
import { actionOf, isEnabled, menuBarNames, runCommand, useCommands } from './commands'
import type { Context } from './subjects'

let recent: string[] = []

/** Lists what can be done with what has the focus, then the rest; the last few chosen come first. */
export async function openPalette(context: Context): Promise<void> {
  const choices = useCommands
    .getState()
    .commands.filter((entry) => entry.palette !== false && isEnabled(entry, context))
    .map((entry) => {
      const action = actionOf(entry, context)
      const menu = menuBarNames.find((name) => entry.menus?.includes(name))
      const lately = recent.indexOf(entry.id)
      return {
        ...action,
        id: entry.id,
        label: entry.items ? `${action.label}…` : action.label,
        icon: action.checked ? 'check' : action.icon,
        detail: entry.menus?.includes('value') && context.value ? context.value.name : menu,
        rank: lately >= 0 ? lately : entry.needs?.length ? 10 : 11,
      }
    })
    .sort((a, b) => a.rank - b.rank || a.label.localeCompare(b.label))
  const chosen = await pick({
    label: 'Run a command',
    items: choices,
    empty: 'No command of that name applies here.',
  })
  if (!chosen) return
  recent = [chosen.id, ...recent.filter((id) => id !== chosen.id)].slice(0, 3)
  await chosen.run?.()
}

export function PaletteButton({ keys }: { keys?: string }) {
  return (
    // The focus stays where it is, so that the palette offers the commands of that place.
    <Button
      icon="search"
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => runCommand('shell.palette')}
    >
      Commands <kbd aria-hidden>{keys}</kbd>
    </Button>
  )
}
