import { types } from 'node:util'
import { valueLimits } from '../../../shared/values/limits'
import type { ValueKind } from '../../../shared/values/value'
import {
  arrayBufferLength,
  mapGet,
  mapKeys,
  mapNext,
  mapSize,
  setNext,
  setSize,
  setValues,
  sharedBufferLength,
  typedArrayLength,
} from './intrinsics'
import { ownProperty } from './properties'

export type Item =
  | { state: 'data'; value: unknown; readOnly?: boolean }
  | { state: 'entry'; key: unknown; value: unknown }
  | { state: 'hole' | 'onRequest' }

interface Collection {
  count(value: never): number
  /** `end` is at most the count. */
  slice(value: never, start: number, end: number): Item[]
}

const Bytes = Uint8Array

function byIndex(start: number, end: number, itemAt: (index: number) => Item): Item[] {
  const items: Item[] = []
  for (let index = start; index < end; index++) items[index - start] = itemAt(index)
  return items
}

function byIteration(iterator: object, next: typeof mapNext, start: number, end: number): unknown[] {
  const values: unknown[] = []
  for (let index = 0; index < end; index++) {
    const { value } = next(iterator)
    if (index >= start) values[index - start] = value
  }
  return values
}

function arrayItem(array: object, index: number): Item {
  const property = ownProperty(array, `${index}`)
  if (property?.state !== 'data') return { state: property ? 'onRequest' : 'hole' }
  return { state: 'data', value: property.value, readOnly: !property.writable }
}

function chunkStart(text: string, chunk: number): number {
  const start = chunk * valueLimits.chunkLength
  // A chunk never begins in the middle of a surrogate pair.
  return start > 0 && (text.codePointAt(start - 1) ?? 0) > 0xffff ? start - 1 : start
}

const collections: Partial<Record<ValueKind, Collection>> = {
  array: {
    count: (array: unknown[]) => array.length,
    slice: (array: unknown[], start, end) => byIndex(start, end, (index) => arrayItem(array, index)),
  },
  typedArray: {
    count: typedArrayLength,
    slice: (array: Uint8Array, start, end) =>
      byIndex(start, end, (index) => ({ state: 'data', value: array[index] })),
  },
  arrayBuffer: {
    count: (buffer: object) =>
      (types.isSharedArrayBuffer(buffer) ? sharedBufferLength : arrayBufferLength)(buffer),
    slice(buffer: ArrayBuffer, start, end) {
      const bytes = new Bytes(buffer)
      return byIndex(start, end, (index) => ({ state: 'data', value: bytes[index] }))
    },
  },
  map: {
    count: mapSize,
    slice(map: Map<unknown, unknown>, start, end) {
      const keys = byIteration(mapKeys(map), mapNext, start, end)
      return byIndex(0, keys.length, (at) => ({
        state: 'entry',
        key: keys[at],
        value: mapGet(map, keys[at]),
      }))
    },
  },
  set: {
    count: setSize,
    slice(set: Set<unknown>, start, end) {
      const values = byIteration(setValues(set), setNext, start, end)
      return byIndex(0, values.length, (at) => ({ state: 'data', value: values[at] }))
    },
  },
  string: {
    count: ({ length }: string) =>
      length > valueLimits.stringPreviewLength ? Math.ceil(length / valueLimits.chunkLength) : 0,
    slice: (text: string, start, end) =>
      byIndex(start, end, (chunk) => ({
        state: 'data',
        value: text.slice(chunkStart(text, chunk), chunkStart(text, chunk + 1)),
        readOnly: true,
      })),
  },
}

/** Items are those of an array, a buffer or a Set, the entries of a Map, and the chunks of a long string. */
export function itemCountOf(value: unknown, kind: ValueKind): number {
  return collections[kind]?.count(value as never) ?? 0
}

export function itemsOf(value: unknown, kind: ValueKind, offset: number, count: number): Item[] {
  const end = Math.min(offset + count, itemCountOf(value, kind))
  return offset < end ? (collections[kind]?.slice(value as never, offset, end) ?? []) : []
}
