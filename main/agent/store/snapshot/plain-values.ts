import { getOwnPropertyDescriptor, isArray } from '../../values/intrinsics'
import { lookupGetter } from './item-cursors'
import type { Lineage } from './lineage'
import { keptAsData } from './stand-ins'

const { getOwnPropertySymbols } = Object
// Within these, writing a whole object takes a small part of a slice.
const fewKeys = 100
const shortText = 4096

/**
 * The quick way for what most objects are: a few ordinary properties, or a short array with no holes. Puts the
 * values into `values`, which is used again and again, and gives their count. `undefined` for any other object.
 */
export function readPlainValues(
  object: object,
  lineage: Lineage,
  names: string[],
  values: unknown[],
): number | undefined {
  if (lineage.excluded || lineage.additional || lineage.privateFields.length > 0) return undefined
  if (names.length > fewKeys || keptAsData.has(object) || getOwnPropertySymbols(object).length > 0)
    return undefined
  return isArray(object) ? readItems(object, names, values) : readFields(object, names, values)
}

function isLongText(value: unknown): boolean {
  return typeof value === 'string' && value.length > shortText
}

function readItems(array: unknown[], names: string[], values: unknown[]): number | undefined {
  const { length } = array
  // The indices come first, then `length`, then whatever was added.
  if (names.length !== length + 1 || names[length] !== 'length') return undefined
  for (let i = 0; i < length; i++) {
    if (lookupGetter(array, i)) return undefined
    values[i] = array[i]
    if (isLongText(values[i])) return undefined
  }
  return length
}

function readFields(object: object, names: string[], values: unknown[]): number | undefined {
  for (let i = 0; i < names.length; i++) {
    const name = names[i] as string
    const descriptor = name === 'stack' ? undefined : getOwnPropertyDescriptor(object, name)
    if (!descriptor?.enumerable || !descriptor.writable || isLongText(descriptor.value)) return undefined
    values[i] = descriptor.value
  }
  return names.length
}
