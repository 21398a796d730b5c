import { types } from 'node:util'
import type { Traits } from '../../../../shared/inspector/queries'
import type { ValueKind } from '../../../../shared/values/value'
import { integrityOf } from '../../mirrors/slot-writing'
import { isObject } from '../../values/intrinsics'
import { itemCountOf, itemsOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { bytesOf, pictureTypeOf } from './bytes'
import { customViewsOf } from './custom-views'

const sampledItems = 10
const collections: ValueKind[] = ['array', 'typedArray', 'map', 'set']
const records: ValueKind[] = ['object', 'array', 'error']

export function traitsOf(value: unknown): Traits {
  const kind = kindOf(value)
  const isCollection = collections.includes(kind)
  const sample = isCollection ? itemsOf(value, kind, 0, sampledItems) : []
  const kinds = sample.flatMap((item) => ('value' in item ? [kindOf(item.value)] : []))
  const mostly = (wanted: ValueKind[]) =>
    2 * kinds.filter((each) => wanted.includes(each)).length > kinds.length
  const bytes = bytesOf(value)
  return {
    items: isCollection ? itemCountOf(value, kind) : undefined,
    bytes: bytes?.length,
    records: mostly(records),
    numbers: kinds.length > 1 && mostly(['number', 'bigint']),
    picture: bytes && pictureTypeOf(bytes),
    customViews: [...customViewsOf(value).keys()],
    integrity: isObject(value) && !types.isProxy(value) ? integrityOf(value) : undefined,
  }
}
