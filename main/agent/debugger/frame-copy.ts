import { needsTheFrame } from '../../../shared/debugger/agent-protocol'
import { defineProperty, isObject } from '../values/intrinsics'
import { privateSlotsOf } from '../values/private-slots'
import { dataValue } from '../values/properties'

type Readers = [name: string, read: () => unknown][]

/** What lies further is read on the frame itself. */
const mostObjects = 50

interface FrameCopy {
  /** With `this` and `arguments`. */
  variables: Record<string, unknown>
  privates: Map<unknown, Map<string, unknown>>
}

/** Reading a variable before its declaration has run throws, and so does reading its copy. */
function copyVariable(variables: object, name: string, read: () => unknown): unknown {
  try {
    const value = read()
    defineProperty(variables, name, { value })
    return value
  } catch (error) {
    const get = (): never => {
      throw error
    }
    if (name !== 'this' && name !== 'arguments') defineProperty(variables, name, { get })
    return undefined
  }
}

/** The private members of the objects that some words lead to. Reading one counts as a side effect, so it is done first. */
function privatesFrom(roots: unknown[], words: string[]): FrameCopy['privates'] {
  const privates: FrameCopy['privates'] = new Map()
  const objects = new Set(words.some((word) => word.startsWith('#')) ? roots : [])
  for (const object of objects) {
    if (privates.size >= mostObjects) break
    if (!isObject(object)) continue
    const slots = privateSlotsOf(object).filter(({ name }) => words.includes(name))
    // Where a class and its superclass use one name, only the frame knows which is meant.
    const readable = slots.filter(
      (slot) =>
        slot.kind !== 'accessor' && slots.every((other) => other === slot || other.name !== slot.name),
    )
    privates.set(object, new Map(readable.map(({ name, value }) => [name, value])))
    for (const { value } of readable) objects.add(value)
    for (const word of words) objects.add(dataValue(object, word))
  }
  return privates
}

/** Holds what one expression needs of a frame, while that expression is evaluated in the global scope. */
export const frameCopy = {
  current: undefined as FrameCopy | undefined,

  take(readers: Readers, words: string[]): void {
    const variables = Object.create(null)
    const values = readers.map(([name, read]) => copyVariable(variables, name, read))
    frameCopy.current = { variables, privates: privatesFrom(values, words) }
  },

  drop(): void {
    frameCopy.current = undefined
  },

  readPrivate(object: unknown, name: string): unknown {
    const members = frameCopy.current?.privates.get(object)
    if (!members?.has(name)) throw needsTheFrame
    return members.get(name)
  },
}
