import type { ValueKind } from '../../../../shared/values/value'
import { internalSlotsOf, promiseStateOf } from '../../values/internal-slots'
import { dateTime, getPrototypeOf, isObject, mapGet, uncurry } from '../../values/intrinsics'
import { type Item, itemCountOf, itemsOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { keptKeysOf } from '../../values/own-keys'
import { privateSlotsOf } from '../../values/private-slots'
import {
  dataValue,
  isObjectPrototype,
  ownProperty,
  type PropertyName,
  prototypesOf,
} from '../../values/properties'
import type { Slot } from '../../values/slots'

/** Adds some raw values to a list. */
type Reading = (values: unknown[]) => void

const { is } = Object
const setHas = uncurry<Set<unknown>, [unknown], boolean>(Set.prototype.has)
/** No preview shows more members than this. */
const previewedMembers = 20
/** A Map or a Set can only be walked from its start, so rows past this are checked by their keys. */
const longestWalk = 2000

function contentsOf(items: Item[]): unknown[] {
  const contents: unknown[] = []
  for (const item of items) {
    if (item.state === 'entry') contents.push(item.key)
    contents.push('value' in item ? item.value : item.state)
    if (item.state === 'data' && item.readOnly) contents.push('read-only')
  }
  return contents
}

/** Adds a property's value and all its attributes that a row shows. */
function addProperty(values: unknown[], holder: object, name: PropertyName): void {
  const property = ownProperty(holder, name)
  values.push(
    property?.state === 'data' ? property.value : property?.state,
    property?.enumerable,
    property?.writable,
  )
}

/** A key that comes as another goes leaves the count as it was, but mostly comes last. */
function addKeys(values: unknown[], object: object): void {
  const keys = keptKeysOf(object, () => false)
  values.push(keys.length, keys.at(-1))
}

/**
 * The raw values that an answer was made from. Reading them again costs a small part of making the answer
 * again, with all its previews, and so tells cheaply that nothing has changed.
 */
export class Witness {
  readonly #readings: Reading[] = []
  readonly #seen: unknown[] = []

  holds(): boolean {
    const values: unknown[] = []
    for (const read of this.#readings) read(values)
    return values.length === this.#seen.length && values.every((value, at) => is(value, this.#seen[at]))
  }

  /** What the preview of a value shows. */
  preview(value: unknown, members = previewedMembers): void {
    if (!isObject(value)) return
    const kind = kindOf(value)
    this.#brief(value, kind)
    let shown: unknown[] = []
    if (kind === 'promise') this.note((values) => values.push(promiseStateOf(value).state))
    else if (kind === 'error') this.note((values) => values.push(dataValue(value, 'message')))
    else if (kind === 'object') shown = [...this.#properties(value, members), ...this.#privates(value)]
    else if (itemCountOf(value, kind) > 0) shown = this.#items(value, kind, 0, members)
    for (const member of shown) if (isObject(member)) this.#brief(member, kindOf(member))
  }

  /** Some rows of an object, and how many it has. */
  rows(object: unknown, slots: Slot[], onlyItems: boolean): void {
    if (!isObject(object)) return
    const kind = kindOf(object)
    this.#brief(object, kind)
    if (!onlyItems) this.#shape(object)

    const items = slots.filter((slot) => slot.place === 'item')
    const shown = contentsOf(items.map(({ item }) => item))
    const first = items[0]?.index ?? 0
    if (first > longestWalk && (kind === 'map' || kind === 'set'))
      this.#keyed(
        object,
        items.map(({ item }) => item),
      )
    else if (items.length > 0) this.#items(object, kind, first, items.length)

    for (const slot of slots) {
      if (slot.place === 'property')
        shown.push(...this.note((values) => addProperty(values, slot.holder, slot.name)))
    }
    if (slots.some(({ place }) => place === 'private')) shown.push(...this.#privates(object))
    if (slots.some((slot) => slot.place === 'internal' && slot.name !== '[[Prototype]]')) {
      shown.push(...this.note((values) => values.push(...internalSlotsOf(object).map(({ value }) => value))))
    }
    for (const value of shown) this.preview(value)
  }

  /** Keeps a reading, and gives what it reads now. */
  note(read: Reading): unknown[] {
    const start = this.#seen.length
    this.#readings.push(read)
    read(this.#seen)
    return this.#seen.slice(start)
  }

  /** Which slots an object has: its own, and those that it inherits. */
  #shape(object: object): void {
    const prototypes = prototypesOf(object).filter((prototype) => !isObjectPrototype(prototype))
    this.note((values) => {
      addKeys(values, object)
      for (const prototype of prototypes) {
        values.push(getPrototypeOf(prototype))
        addKeys(values, prototype)
      }
    })
  }

  #brief(object: object, kind: ValueKind): void {
    if (kind === 'proxy') return
    this.note((values) => values.push(getPrototypeOf(object)))
    if (kind === 'date') this.note((values) => values.push(dateTime(object)))
    else if (kind !== 'object' && kind !== 'function')
      this.note((values) => values.push(itemCountOf(object, kind)))
  }

  #items(object: object, kind: ValueKind, offset: number, count: number): unknown[] {
    return this.note((values) => values.push(...contentsOf(itemsOf(object, kind, offset, count))))
  }

  #keyed(collection: object, items: Item[]): void {
    this.note((values) => {
      for (const item of items) {
        if (item.state === 'entry') values.push(mapGet(collection as Map<unknown, unknown>, item.key))
        if (item.state === 'data') values.push(setHas(collection as Set<unknown>, item.value))
      }
    })
  }

  #properties(object: object, most: number): unknown[] {
    return this.note((values) => {
      const keys = keptKeysOf(object, () => false)
      values.push(keys.length)
      for (let at = 0; at < keys.length && at < most; at++) {
        values.push(keys[at])
        addProperty(values, object, keys[at] ?? '')
      }
    })
  }

  #privates(object: object): unknown[] {
    if (privateSlotsOf(object).length === 0) return []
    return this.note((values) => values.push(...privateSlotsOf(object).map(({ value }) => value)))
  }
}
