import { defineProperty } from '../../values/intrinsics'

/** Marks what a snapshot could not copy. */
export class Placeholder {
  constructor(readonly of: string) {}
}

// The bundler may rename classes, and this name is shown.
defineProperty(Placeholder, 'name', { value: 'Placeholder' })

/**
 * Revived objects with ordinary properties in place of what only their class can make: `#name` for a
 * private field, and one for additional information. A further snapshot takes them for what they were.
 */
export const keptAsData = new WeakMap<object, Set<string>>()

/** Marks a function that the workbench put on an object, which is no part of its value. */
export const notOfTheValue = Symbol.for('chest-workbench.not-of-the-value')

export const standInClasses = new WeakSet<object>()
const prototypes = new WeakMap<object, Map<string, WeakRef<object>>>()

/** An empty class, so that an object whose own class is missing keeps its name. */
export function standInPrototype(name: string, base: object): object {
  const byName = prototypes.get(base) ?? new Map<string, WeakRef<object>>()
  prototypes.set(base, byName)
  const known = byName.get(name)?.deref()
  if (known) return known
  const StandIn = class {}
  defineProperty(StandIn, 'name', { value: name })
  Object.setPrototypeOf(StandIn.prototype, base)
  standInClasses.add(StandIn)
  byName.set(name, new WeakRef(StandIn.prototype))
  return StandIn.prototype
}
