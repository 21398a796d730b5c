import { inspectorLimits } from '../../../../shared/inspector/limits'
import type { ValueKind } from '../../../../shared/values/value'
import { integrityOf, writeSlot } from '../../mirrors/slot-writing'
import { hasOwn, mapGet, uncurry } from '../../values/intrinsics'
import { itemCountOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { ownValue } from '../../values/properties'
import { eachItem, keyLabel } from '../members'
import { bytesOf, typedArrayName } from '../views/bytes'
import { addProperty, setProperty, type Undo } from './slot-edits'

/** `member` is the key of a Map's entry, or a Set's member. */
export interface ItemAddress {
  index: number
  member: unknown
}

export interface ItemEditor {
  set(collection: never, at: ItemAddress, value: unknown): Undo
  remove?(collection: never, at: ItemAddress): Undo
  add?(collection: never, value: unknown, key: unknown): Undo
  rekey?(collection: never, at: ItemAddress, key: unknown): Undo
}

const splice = uncurry<unknown[], [number, number, ...unknown[]], unknown[]>(Array.prototype.splice)

const arrayEditor: ItemEditor = {
  set(array: unknown[], { index }, value) {
    if (index >= array.length) throw new RangeError(`The array no longer has an item ${index}.`)
    return setProperty(array, `${index}`, value)
  },
  add: (array: unknown[], value) => addProperty(array, `${array.length}`, value),
  remove(array: unknown[], { index }) {
    // A splice that fails half way would leave the items shifted.
    const integrity = integrityOf(array)
    if (integrity) throw new TypeError(`Cannot remove item ${index}: the array is ${integrity}.`)
    if (index >= array.length) throw new RangeError(`The array no longer has an item ${index}.`)
    const wasHole = !hasOwn(array, index)
    const value = ownValue(array, `${index}`)
    splice(array, index, 1)
    return () => {
      splice(array, index, 0, value)
      if (wasHole) delete array[index]
    }
  },
}

const typedArrayEditor: ItemEditor = {
  set(array: Uint8Array, { index }, value) {
    const before = array[index]
    const name = typedArrayName(array)
    const refuse = () => new RangeError(`${keyLabel(value)} does not fit in an item of this ${name}.`)
    if (before === undefined) throw new RangeError(`This ${name} no longer has an item ${index}.`)
    if (typeof value !== typeof before) throw refuse()
    const undo = () => writeSlot(array, `${index}`, before)
    writeSlot(array, `${index}`, value)
    if (name.startsWith('Float') || array[index] === value) return undo
    undo()
    throw refuse()
  },
}

/** A Map and a Set, alike: a Set's members are keys with no value. */
function keyedEditor(noun: string, prototype: Map<unknown, unknown> | Set<unknown>) {
  type Keyed = Map<unknown, unknown>
  const isMap = 'set' in prototype
  const has = uncurry<Keyed, [unknown], boolean>(prototype.has)
  const drop = uncurry<Keyed, [unknown], boolean>(prototype.delete)
  const put = uncurry<Keyed, [unknown, unknown], unknown>(isMap ? prototype.set : prototype.add)
  const get = (keyed: Keyed, key: unknown) => (isMap ? mapGet(keyed, key) : undefined)

  function requireKey(keyed: Keyed, key: unknown, wanted: boolean): void {
    if (has(keyed, key) === wanted) return
    throw new TypeError(`The ${noun} ${wanted ? 'no longer has' : 'already has'} ${keyLabel(key)}.`)
  }

  function keysAfter(keyed: Keyed, wanted: unknown): unknown[] {
    let later: unknown[] | undefined
    for (const item of eachItem(keyed)) {
      const key = isMap ? item.key : item.value
      if (later && later.push(key) > inspectorLimits.reorderedEntries) return []
      if (Object.is(key, wanted)) later = []
    }
    return later ?? []
  }

  /** A new key always comes last, so those that belong after it are put in again. */
  function insert(keyed: Keyed, key: unknown, value: unknown, later: unknown[]): void {
    put(keyed, key, value)
    for (const each of later) {
      const held = get(keyed, each)
      if (drop(keyed, each)) put(keyed, each, held)
    }
  }

  function rekey(keyed: Keyed, { index, member }: ItemAddress, key: unknown): Undo {
    requireKey(keyed, member, true)
    if (Object.is(member, key)) return () => undefined
    requireKey(keyed, key, false)
    const later = keysAfter(keyed, member)
    const value = get(keyed, member)
    drop(keyed, member)
    insert(keyed, key, value, later)
    return () => void rekey(keyed, { index, member: key }, member)
  }

  function setValue(map: Keyed, { member }: ItemAddress, value: unknown): Undo {
    requireKey(map, member, true)
    const before = get(map, member)
    put(map, member, value)
    return () => void put(map, member, before)
  }

  return {
    set: isMap ? setValue : rekey,
    rekey,
    add(keyed: Keyed, value: unknown, mapKey: unknown): Undo {
      const key = isMap ? mapKey : value
      requireKey(keyed, key, false)
      put(keyed, key, value)
      return () => void drop(keyed, key)
    },
    remove(keyed: Keyed, { member }: ItemAddress): Undo {
      requireKey(keyed, member, true)
      const later = keysAfter(keyed, member)
      const value = get(keyed, member)
      drop(keyed, member)
      return () => insert(keyed, member, value, later)
    },
  } satisfies ItemEditor
}

const editors: Partial<Record<ValueKind, ItemEditor>> = {
  array: arrayEditor,
  typedArray: typedArrayEditor,
  arrayBuffer: {
    set: (buffer: object, at, value) => typedArrayEditor.set(bytesOf(buffer) as never, at, value),
  },
  map: keyedEditor('Map', Map.prototype),
  set: keyedEditor('Set', Set.prototype),
}

export function itemEditorOf<Action extends keyof ItemEditor>(
  collection: object,
  action: Action,
): NonNullable<ItemEditor[Action]> {
  const kind = kindOf(collection)
  const edit = editors[kind]?.[action]
  if (edit) return edit
  const count = itemCountOf(collection, kind)
  throw new TypeError(
    editors[kind]
      ? `This always has ${count} items, which can only be overwritten.`
      : 'This object has no items.',
  )
}
