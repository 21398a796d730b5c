import { Holes } from '../../../../shared/snapshot/graph'
import {
  hasOwn,
  mapGet,
  mapKeys,
  mapNext,
  mapSize,
  setNext,
  setSize,
  setValues,
  uncurry,
} from '../../values/intrinsics'
import { ownProperty } from '../../values/properties'
import { Placeholder } from './stand-ins'

export const noMoreItems = Symbol('no more items')

/** Gives one item for each call, so that a huge collection can be read in slices. */
export type ItemCursor = () => unknown

const { getOwnPropertyNames } = Object
export const lookupGetter = uncurry<object, [number], unknown>(
  Reflect.get(Object.prototype, '__lookupGetter__'),
)
/** After so many holes in a row an array counts as sparse, and its indices are listed instead of tried. */
const sparseRun = 4096

export function cursorOver(...items: unknown[]): ItemCursor {
  let index = 0
  return () => (index < items.length ? items[index++] : noMoreItems)
}

export function arrayCursor(array: unknown[]): ItemCursor {
  const { length } = array
  let index = 0
  let indices: number[] | undefined
  let passed = 0

  function nextPresent(): number {
    for (let at = index; !indices && at < index + sparseRun; at++) {
      if (at >= length || hasOwn(array, at)) return at
    }
    indices ??= getOwnPropertyNames(array)
      .filter((name) => /^\d+$/.test(name))
      .map(Number)
    while ((indices[passed] ?? length) <= index && passed < indices.length) passed++
    return Math.min(indices[passed] ?? length, length)
  }

  return () => {
    if (index >= length) return noMoreItems
    if (!hasOwn(array, index)) {
      const start = index
      index = nextPresent()
      return new Holes(index - start)
    }
    // Several times faster than a descriptor for each item.
    if (!lookupGetter(array, index)) return array[index++]
    const property = ownProperty(array, `${index++}`)
    return property?.state === 'data' ? property.value : new Placeholder('getter')
  }
}

// A program that runs between slices may add for ever, so both stop at the size that they first saw.

export function setCursor(set: Set<unknown>): ItemCursor {
  const iterator = setValues(set)
  let left = setSize(set)
  return () => {
    const step = left-- > 0 ? setNext(iterator) : undefined
    return !step || step.done ? noMoreItems : step.value
  }
}

export function mapCursor(map: Map<unknown, unknown>): ItemCursor {
  const iterator = mapKeys(map)
  let left = mapSize(map)
  let value: unknown = noMoreItems
  return () => {
    if (value !== noMoreItems) {
      const waiting = value
      value = noMoreItems
      return waiting
    }
    const step = left-- > 0 ? mapNext(iterator) : undefined
    if (!step || step.done) return noMoreItems
    value = mapGet(map, step.value)
    return step.value
  }
}
