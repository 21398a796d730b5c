import type { ValueKind } from '../../../shared/values/value'
import { internalSlotsOf } from './internal-slots'
import { getPrototypeOf, hasOwn, isObject, isProxy } from './intrinsics'
import { type Item, itemCountOf, itemsOf } from './items'
import { kindOf } from './kinds'
import { ownKeysOf } from './own-keys'
import type { PrivateSlot } from './private-names'
import { privateSlotsOf } from './private-slots'
import {
  isBuiltInPrototype,
  isObjectPrototype,
  ownProperty,
  type Property,
  type PropertyName,
  prototypesOf,
} from './properties'

export type PropertySlot = {
  place: 'property'
  name: PropertyName
  holder: object
  property: Property | undefined
}

/** One slot of a value with its raw content, read without running any of the program's code. */
export type Slot =
  | { place: 'item'; index: number; item: Item }
  | PropertySlot
  | ({ place: 'private' } & PrivateSlot)
  | { place: 'internal'; name: string; value: unknown }

export interface SlotOptions {
  /** Also methods, what built-in classes offer, an array's `length` and the prototype. */
  methods?: boolean
  /** Lets the caller keep a huge object's keys between calls. */
  keysOf?: (object: object) => PropertyName[]
}

export function isMethod(property: Property | undefined): boolean {
  return property?.state === 'data' && typeof property.value === 'function'
}

/** What an object gets from its prototypes, short of `Object.prototype`, nearest first. */
export function inheritedSlotsOf(object: object, withBuiltIns = true): PropertySlot[] {
  const slots: PropertySlot[] = []
  const seen = new Set<PropertyName>(['constructor'])
  for (const holder of prototypesOf(object)) {
    if (withBuiltIns ? isObjectPrototype(holder) : isBuiltInPrototype(holder)) break
    for (const name of ownKeysOf(holder)) {
      if (seen.has(name) || hasOwn(object, name)) continue
      seen.add(name)
      slots.push({ place: 'property', name, holder, property: ownProperty(holder, name) })
    }
  }
  return slots
}

function trailingSlots(object: object, kind: ValueKind, methods: boolean): Slot[] {
  const privates = privateSlotsOf(object).filter((slot) => methods || slot.kind !== 'method')
  const inherited = methods || kind !== 'typedArray' ? inheritedSlotsOf(object, methods) : []
  const prototype = isProxy(object) ? null : getPrototypeOf(object)
  const showsPrototype = prototype && (methods || isProxy(prototype))
  return [
    ...privates.map((slot): Slot => ({ place: 'private', ...slot })),
    ...internalSlotsOf(object).map((slot): Slot => ({ place: 'internal', ...slot })),
    ...inherited.filter(({ property }) => methods || !isMethod(property)),
    ...(showsPrototype ? [{ place: 'internal', name: '[[Prototype]]', value: prototype } as const] : []),
  ]
}

/** A range of a value's slots: items, own properties, private members, internal ones, then inherited ones. */
export function slotsOf(
  value: unknown,
  offset: number,
  count: number,
  { methods = false, keysOf = ownKeysOf }: SlotOptions = {},
): { total: number; items: number; slots: Slot[] } {
  const kind = kindOf(value)
  const items = itemCountOf(value, kind)
  const slots = itemsOf(value, kind, offset, count).map(
    (item, at): Slot => ({ place: 'item', index: offset + at, item }),
  )
  if (!isObject(value)) return { total: items, items, slots }

  const allKeys = keysOf(value)
  const keys = kind === 'array' && !methods ? allKeys.filter((key) => key !== 'length') : allKeys
  const trailing = trailingSlots(value, kind, methods)
  const total = items + keys.length + trailing.length
  for (let at = Math.max(offset, items) - items; at < Math.min(offset + count, total) - items; at++) {
    const name = keys[at]
    const slot: Slot | undefined =
      name === undefined
        ? trailing[at - keys.length]
        : { place: 'property', name, holder: value, property: ownProperty(value, name) }
    if (slot) slots.push(slot)
  }
  return { total, items, slots }
}
