import { type RefCallback, useRef } from 'react'
import { activeWindow } from '../ui/windows'

/**
 * What a command can act on. Each feature adds its own:
 * `declare module '../shell/subjects' { interface Subjects { breakpoint: Breakpoint } }`.
 */
export interface Subjects {
  /** The id of the target that the element stands for, such as a tab's. */
  target: string
}

/** The subjects around the focus, a right click or a drop. An inner element's hide an outer one's. */
export type Context = Partial<Subjects>

const providers = new WeakMap<Element, () => Context>()

/** A ref for an element, inside which commands see these subjects. They are read when a command asks. */
export function useSubjects<Host extends Element = HTMLDivElement>(
  subjects: () => Context,
): RefCallback<Host> {
  const latest = useRef(subjects)
  latest.current = subjects
  return useRef<RefCallback<Host>>((element) => {
    if (element) providers.set(element, () => latest.current())
  }).current
}

export function contextAt(element: Element | null): Context {
  let context: Context = {}
  for (let host = element; host; host = host.parentElement)
    context = { ...providers.get(host)?.(), ...context }
  return context
}

export function focusedContext(view: Window = activeWindow()): Context {
  const { activeElement, body } = view.document
  // With nothing focused, a window's own subjects still apply.
  return contextAt(activeElement === body ? body.querySelector('.window-content') : activeElement)
}
