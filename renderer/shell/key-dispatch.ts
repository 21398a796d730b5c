import { isMac } from '../bridge'
import { applies, type Command, runCommand, useCommands } from './commands'
import { editsText, isKey } from './keys'
import { focusedContext } from './subjects'

function commandFor(event: KeyboardEvent, view: Window): Command | undefined {
  const focus = view.document.activeElement
  const inEditor = Boolean(focus?.closest('.monaco-editor'))
  const typing = inEditor || Boolean(focus?.matches('input, textarea, select'))
  const inDialog = view.document.querySelector('dialog[open]') !== null
  const pressed = useCommands.getState().commands.filter((entry) => {
    const key = entry.keys?.find((each) => isKey(event, each, isMac()))
    if (!key || inDialog) return false
    return !(typing && editsText(key))
  })
  if (pressed.length === 0) return undefined
  const context = focusedContext(view)
  return pressed
    .filter((entry) => applies(entry, context))
    .sort((a, b) => (b.needs?.length ?? 0) - (a.needs?.length ?? 0))[0]
}

/** Runs commands by their keys in one window, ahead of the editor's own keys. */
export function listenForKeys(view: Window): () => void {
  const onKeyDown = (event: KeyboardEvent) => {
    const entry = event.isComposing ? undefined : commandFor(event, view)
    if (!entry) return
    event.preventDefault()
    event.stopPropagation()
    void runCommand(entry.id, focusedContext(view))
  }
  view.addEventListener('keydown', onKeyDown, true)
  return () => view.removeEventListener('keydown', onKeyDown, true)
}
