import type { PageRange } from '../../../shared/contract/values'
import { valueLimits } from '../../../shared/values/limits'
import {
  type Owner,
  type Page,
  previewText,
  type Row,
  type SlotKey,
  type Value,
} from '../../../shared/values/value'
import type { Handles } from './handles'
import { internalSlotsOf } from './internal-slots'
import { isObject, now } from './intrinsics'
import { isDoubted, keptKeysOf } from './own-keys'
import { classOfPrototype, functionNameOf, type PropertyName } from './properties'
import { isMethod, type PropertySlot, type Slot, slotsOf } from './slots'
import { clipped, propertyLabel } from './text'

/** A list of keys this young was made by the preview that came just before, and serves the opening too. */
const freshListAge = 1000

/** Turns slots into rows, a page at a time. */
export class Listings {
  readonly #opened = new Map<Owner, WeakSet<object>>()

  constructor(
    private readonly handles: Handles,
    private readonly describe: (value: unknown, owner: Owner) => Value,
  ) {
    handles.onRelease((owner) => this.#opened.delete(owner))
  }

  page(value: unknown, range: PageRange): Page {
    const { total, items, slots } = this.slots(value, range)
    return { total, items, rows: slots.map((slot) => this.rowOf(value, slot, range.owner)) }
  }

  /** The raw slots of a page. A huge object's keys are listed once for each owner that opens it. */
  slots(value: unknown, { owner, offset, count, methods, relist }: PageRange): ReturnType<typeof slotsOf> {
    const opened = this.#opened.get(owner) ?? new WeakSet()
    this.#opened.set(owner, opened)
    const keysOf = (object: object): PropertyName[] => {
      const opening = !opened.has(object)
      opened.add(object)
      return keptKeysOf(
        object,
        (list) => relist || isDoubted(list) || (opening && now() - list.time > freshListAge),
      )
    }
    const listing = slotsOf(value, offset, count, { methods, keysOf })
    // V8's copies of closures and weak entries have nothing else to keep them while they are shown.
    if (isObject(value) && listing.slots.some(isCopiedByV8)) this.handles.hold(owner, internalSlotsOf(value))
    return listing
  }

  rowOf(parent: unknown, slot: Slot, owner: Owner): Row {
    switch (slot.place) {
      case 'item':
        return this.#itemRow(slot, owner)
      case 'property':
        return this.#propertyRow(parent, slot, owner)
      case 'private': {
        const row: Row = { slot: { kind: 'private', name: slot.name }, name: slot.name, role: slot.kind }
        return slot.kind === 'accessor' ? row : { ...row, value: this.describe(slot.value, owner) }
      }
      case 'internal': {
        const name = clipped(slot.name, 200)
        const value = this.describe(slot.value, owner)
        return { slot: { kind: 'internal', name }, name, role: 'internal', readOnly: true, value }
      }
    }
  }

  /** The name of the property that a slot key stands for; `undefined` for other kinds of slot. */
  propertyNameOf(slot: SlotKey): PropertyName | undefined {
    if (slot.kind === 'symbol') return this.handles.resolve(slot.handle) as PropertyName
    return slot.kind === 'property' ? slot.name : undefined
  }

  #itemRow({ index, item }: Slot & { place: 'item' }, owner: Owner): Row {
    const row: Row = { slot: { kind: 'item', index }, name: `${index}`, role: 'item' }
    if (item.state === 'entry') {
      const key = this.describe(item.key, owner)
      return {
        ...row,
        name: clipped(previewText(key.preview), 200),
        key,
        value: this.describe(item.value, owner),
      }
    }
    if (item.state !== 'data') return { ...row, role: item.state === 'hole' ? 'hole' : 'accessor' }
    return { ...row, value: this.describe(item.value, owner), ...(item.readOnly && { readOnly: true }) }
  }

  #propertyRow(parent: unknown, { name, holder, property }: PropertySlot, owner: Owner): Row {
    const isSpelledOut = typeof name === 'string' && name.length <= valueLimits.textLength
    const slot: SlotKey = isSpelledOut
      ? { kind: 'property', name }
      : { kind: 'symbol', handle: this.handles.handleOf(name, owner) }
    // A kept list of keys may name one that has been deleted since.
    const row: Row = { slot, name: propertyLabel(name), role: 'hole' }
    if (!property) return row
    row.role = property.state === 'onRequest' ? 'accessor' : isMethod(property) ? 'method' : 'field'
    if (property.state === 'data') row.value = this.describe(property.value, owner)
    if (!property.enumerable) row.nonEnumerable = true
    if (!property.writable) row.readOnly = true
    if (holder !== parent) {
      const holderClass = classOfPrototype(holder)
      row.inheritedFrom = clipped((holderClass && functionNameOf(holderClass)) || 'prototype', 100)
    }
    return row
  }
}

function isCopiedByV8(slot: Slot): boolean {
  return slot.place === 'internal' && slot.name !== '[[Prototype]]' && !slot.name.startsWith('[[Promise')
}
