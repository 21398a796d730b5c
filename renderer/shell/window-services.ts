import { countActs } from '../ui/attention'
import { dismissOverlays } from '../ui/overlays'
import { trackWindow } from '../ui/windows'
import { forwardClipboardEvents } from './clipboard-events'
import { useCommands } from './commands'
import { listenForKeys } from './key-dispatch'

export function reviseCommands(): void {
  useCommands.setState(({ revision }) => ({ revision: revision + 1 }))
}

/** Gives a window its keys, and lets menus and dialogs find it. */
export function serveWindow(view: Window): () => void {
  const stops = [
    trackWindow(view),
    countActs(view),
    forwardClipboardEvents(view),
    listenForKeys(view),
    () => dismissOverlays(view),
  ]
  // The focus and the selection decide which commands apply.
  const signs = ['focusin', 'pointerup', 'keyup']
  for (const sign of signs) view.addEventListener(sign, reviseCommands)
  return () => {
    for (const sign of signs) view.removeEventListener(sign, reviseCommands)
    for (const stop of stops) stop()
  }
}
