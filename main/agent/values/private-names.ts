import { functionSource, isProxy } from './intrinsics'
import { classOfPrototype, prototypesOf } from './properties'

export interface PrivateName {
  /** With its `#`. */
  name: string
  kind: 'field' | 'method' | 'accessor'
}

/** An accessor has no value here, since reading it would run it. */
export type PrivateSlot = PrivateName & { value?: unknown }

/** A `#name` that is not a member access, with its modifiers and the first character after it. */
const declaration =
  /(?<![\w$.'"`#])((?:(?:static|async|get|set)\s*|\*\s*)*)(#[\p{ID_Start}$_][\p{ID_Continue}$]*)(?=[ \t]*([(=;}\r\n/]))/gu

const byClass = new WeakMap<object, { instance: PrivateName[]; static: PrivateName[] }>()

function declaredBy(owner: object): { instance: PrivateName[]; static: PrivateName[] } {
  const known = byClass.get(owner)
  if (known) return known
  const found = { instance: new Map<string, PrivateName>(), static: new Map<string, PrivateName>() }
  const source = functionSource(owner)
  if (source.startsWith('class') && source.includes('#')) {
    for (const [, modifiers = '', name = '', next] of source.matchAll(declaration)) {
      const side = modifiers.includes('static') ? found.static : found.instance
      const kind = next !== '(' ? 'field' : /[gs]et/.test(modifiers) ? 'accessor' : 'method'
      // A comment can look like a field. It must never turn an accessor into something that is read.
      if (side.get(name)?.kind !== 'accessor' && (kind !== 'field' || !side.has(name)))
        side.set(name, { name, kind })
    }
  }
  const names = { instance: [...found.instance.values()], static: [...found.static.values()] }
  byClass.set(owner, names)
  return names
}

const none: PrivateName[] = []

/**
 * The private names that an object's classes declare, read from their source. V8 can list them, but only
 * along with every other property, in full. A name found here may be missing from the object itself.
 */
export function privateNamesOf(object: object): PrivateName[] {
  if (isProxy(object)) return none
  if (typeof object === 'function') return declaredBy(object).static
  let names = none
  for (const prototype of prototypesOf(object)) {
    const owner = classOfPrototype(prototype)
    const declared = owner ? declaredBy(owner).instance : none
    if (declared.length > 0) names = [...declared, ...names]
  }
  return names
}
