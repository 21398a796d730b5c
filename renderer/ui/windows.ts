/** The main window and its portal windows, the most recently focused last. */
const windows: Window[] = []

export function trackWindow(view: Window): () => void {
  const forget = () => {
    if (windows.includes(view)) windows.splice(windows.indexOf(view), 1)
  }
  const raise = () => {
    forget()
    windows.push(view)
  }
  // Without a window manager a window can receive input and no focus event.
  const signs = ['focus', 'pointerdown', 'keydown', 'drop']
  windows.unshift(view)
  for (const sign of signs) view.addEventListener(sign, raise, true)
  return () => {
    for (const sign of signs) view.removeEventListener(sign, raise, true)
    forget()
  }
}

/** The window in which the person last acted. Dialogs, menus and notices open there. */
export function activeWindow(): Window {
  return windows.at(-1) ?? window
}

export function windowOf(node: Node): Window & typeof globalThis {
  return node.ownerDocument?.defaultView ?? window
}
