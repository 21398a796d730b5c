import type { Completion } from '../../../shared/contract/playground'
import { playgroundLimits } from '../../../shared/playground/limits'
import { isObject } from '../values/intrinsics'
import { kindOf } from '../values/kinds'
import { keptKeysOf } from '../values/own-keys'
import { privateNamesOf } from '../values/private-names'
import { ownProperty, prototypesOf } from '../values/properties'
import { isIdentifier } from '../values/text'

function prototypeOfPrimitive(value: unknown): object | undefined {
  // Boxing a string would flatten it, so an empty one stands in.
  return value === undefined || value === null
    ? undefined
    : Object.getPrototypeOf(typeof value === 'string' ? '' : value)
}

/** The names that may follow `value.`, read from descriptors alone. */
export function membersOf(value: unknown, prefix: string): Completion[] {
  const start = isObject(value) ? value : prototypeOfPrimitive(value)
  if (!start) return []
  const wanted = prefix.toLowerCase()
  const found = new Map<string, Completion>()
  for (const { name, kind } of privateNamesOf(start)) {
    found.set(name, { name, origin: kind === 'method' ? 'method' : 'property' })
  }
  for (const holder of [start, ...prototypesOf(start)]) {
    for (const name of keptKeysOf(holder, () => false)) {
      if (found.size >= playgroundLimits.completions) break
      if (typeof name !== 'string' || found.has(name) || !name.toLowerCase().includes(wanted)) continue
      if (!isIdentifier(name) || name.startsWith('__chestWorkbench')) continue
      const property = ownProperty(holder, name)
      const kind = property?.state === 'data' ? kindOf(property.value) : undefined
      found.set(name, { name, origin: kind === 'function' ? 'method' : 'property', kind })
    }
  }
  return [...found.values()]
}
