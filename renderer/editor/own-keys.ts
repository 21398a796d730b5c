import type { Editor, Monaco } from './types'

/**
 * Monaco gives keys to the first editor that believes it has the focus, and one that was focused in a window in
 * the background believes so too. Call this before `editor` handles a key.
 */
export function claimKeys(monaco: Monaco, editor: Editor): void {
  const inputOf = (each: Pick<Editor, 'getDomNode'>) => each.getDomNode()?.ownerDocument.activeElement
  const input = inputOf(editor)
  // Only events are sent, so that each window keeps its place for when it comes to the front again.
  for (const other of monaco.editor.getEditors()) {
    if (other.hasTextFocus() && inputOf(other) !== input) inputOf(other)?.dispatchEvent(new Event('blur'))
  }
  if (!editor.hasTextFocus()) input?.dispatchEvent(new Event('focus'))
}
