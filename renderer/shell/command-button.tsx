import { Button, IconButton, type Tone } from '../ui/controls'
import { commandNamed, isEnabled, keysOf, runCommand, useCommands } from './commands'
import type { Context } from './subjects'

interface Props {
  id: string
  context?: Context
  tone?: Tone
  /** Makes it a button with this text and its key, rather than an icon alone. */
  text?: string
}

/** A button for a command. It follows `enabled` as the stores in a feature's `watches` change. */
export function CommandButton({ id, context = {}, tone, text }: Props) {
  useCommands((state) => state.revision)
  const entry = commandNamed(id)
  if (!entry) return null
  const keys = keysOf(entry)
  const label = keys ? `${entry.title} (${keys})` : entry.title
  const shared = {
    disabled: !isEnabled(entry, context),
    title: label,
    onClick: () => runCommand(id, context),
  }
  if (text === undefined) {
    const pressed = entry.checked?.(context)
    return (
      <IconButton
        icon={entry.icon ?? 'play'}
        label={entry.title}
        tone={tone}
        aria-pressed={pressed}
        {...shared}
      />
    )
  }
  return (
    <Button variant="quiet" icon={entry.icon} data-command={id} {...shared}>
      {text} {keys && <kbd aria-hidden>{keys}</kbd>}
    </Button>
  )
}
