import { types } from 'node:util'
import { previewText } from '../../../../shared/values/value'
import { dateText, dateTime, isObject } from '../../values/intrinsics'
import { previewOf } from '../../values/previews'
import { absent } from './columns'

/** `undefined` stands for all that has no place in an order. */
export type SortKey = number | bigint | string | undefined

let collator: Intl.Collator | undefined

export function cellText(cell: unknown): string {
  if (typeof cell === 'string') return cell
  if (cell === absent) return ''
  if (types.isDate(cell) && !Number.isNaN(dateTime(cell))) return dateText(cell)
  return isObject(cell) || typeof cell === 'symbol' ? previewText(previewOf(cell)) : `${cell}`
}

export function sortKeyOf(cell: unknown): SortKey {
  const value = types.isDate(cell) ? dateTime(cell) : cell
  if (value === absent || value === undefined || value === null || Number.isNaN(value)) return undefined
  return typeof value === 'number' || typeof value === 'bigint' ? value : cellText(value)
}

/** Numbers come before text, in which `item 9` comes before `item 10`. */
export function compareKeys(left: NonNullable<SortKey>, right: NonNullable<SortKey>): number {
  if (typeof left !== 'string') return typeof right === 'string' || left < right ? -1 : left > right ? 1 : 0
  if (typeof right !== 'string') return 1
  collator ??= new Intl.Collator('en', { numeric: true })
  return collator.compare(left, right)
}
