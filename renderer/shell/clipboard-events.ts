/**
 * Chromium sends a clipboard event to the page's body when it finds no place for the caret in what has the focus.
 * That happens now and then to an editor, such as just after a dialog, and the paste would be lost.
 */
export function forwardClipboardEvents({ document: page }: Window): () => void {
  const forward = (event: ClipboardEvent) => {
    const focus = page.activeElement
    if (!focus?.matches('.native-edit-context') || focus.contains(event.target as Node)) return
    const copy = new ClipboardEvent(event.type, { clipboardData: event.clipboardData, cancelable: true })
    if (!focus.dispatchEvent(copy)) event.preventDefault()
  }
  const types = ['cut', 'copy', 'paste'] as const
  for (const type of types) page.addEventListener(type, forward)
  return () => {
    for (const type of types) page.removeEventListener(type, forward)
  }
}
