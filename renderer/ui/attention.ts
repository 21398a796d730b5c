const modifiers = ['Control', 'Meta', 'Alt', 'Shift']
let acts = 0

/** Counts the clicks and keys in a window. */
export function countActs(view: Window): () => void {
  const count = (event: Event) => {
    if (!modifiers.includes((event as KeyboardEvent).key)) acts++
  }
  const signs = ['pointerdown', 'keydown']
  for (const sign of signs) view.addEventListener(sign, count, true)
  return () => {
    for (const sign of signs) view.removeEventListener(sign, count, true)
  }
}

/** Whether the person still waits for some work: they have not clicked or typed since it began. */
export type IsAwaited = () => boolean

/** Call it as work begins that ends by moving the focus or the selection, which must not surprise someone who went on. */
export function awaitedFromNow(): IsAwaited {
  const before = acts
  return () => acts === before
}
