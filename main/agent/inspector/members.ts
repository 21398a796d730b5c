import { type Access, propertyAccess } from '../../../shared/inspector/code'
import { previewText, type ValueKind } from '../../../shared/values/value'
import { internalSlotsOf } from '../values/internal-slots'
import { isObject, mapGet, mapKeys, mapNext, setNext, setValues } from '../values/intrinsics'
import { itemCountOf, itemsOf } from '../values/items'
import { kindOf } from '../values/kinds'
import { ownKeysOf } from '../values/own-keys'
import { previewOf } from '../values/previews'
import { privateNamesOf } from '../values/private-names'
import { privateSlotsOf, readPrivateOfAll } from '../values/private-slots'
import { ownProperty, type PropertyName } from '../values/properties'
import { clipped, propertyLabel } from '../values/text'
import { primitiveLiteral, symbolReference } from './copy/primitive-literal'

/** One thing that an object holds, and the step that leads to it. */
export interface Member {
  via: 'item' | 'member' | 'entry' | 'entryKey' | 'property' | 'private' | 'internal'
  index: number
  key?: unknown
  value?: unknown
  /** A hole, or a getter, which is never run. */
  unread?: boolean
}

const itemsPerRead = 256
const longestKeyInCode = 1000

/** All items in one pass. Asking for page after page would walk a Map from its start each time. */
export function* eachItem(object: object, kind = kindOf(object)): Generator<Member> {
  // What the program adds meanwhile is left out, so that the walk ends.
  const count = itemCountOf(object, kind)
  if (kind === 'map' || kind === 'set') {
    const map = object as Map<unknown, unknown>
    const iterator = kind === 'map' ? mapKeys(map) : setValues(object as Set<unknown>)
    for (let index = 0; index < count; index++) {
      const { done, value } = (kind === 'map' ? mapNext : setNext)(iterator)
      if (done) return
      yield kind === 'map'
        ? { via: 'entry', index, key: value, value: mapGet(map, value) }
        : { via: 'member', index, value }
    }
    return
  }
  for (let start = 0; start < count; start += itemsPerRead) {
    let index = start
    for (const item of itemsOf(object, kind, start, Math.min(itemsPerRead, count - start))) {
      yield item.state === 'data'
        ? { via: 'item', index, value: item.value }
        : { via: 'item', index, unread: true }
      index++
    }
  }
}

/** The private fields of objects of one class. They are read together, since each reading compiles a script. */
export function privateFieldsOf(objects: [object, ...object[]]): Member[][] {
  const names = privateNamesOf(objects[0]).flatMap(({ name, kind }) => (kind === 'field' ? [name] : []))
  const member = (key: string, value: unknown): Member => ({ via: 'private', index: 0, key, value })
  const columns = objects.length > 1 ? names.map((name) => readPrivateOfAll(objects, name)) : [undefined]
  return objects.map((object, at) =>
    columns.includes(undefined)
      ? privateSlotsOf(object).flatMap(({ name, kind, value }) =>
          kind === 'field' ? [member(name, value)] : [],
        )
      : names.map((name, column) => member(name, columns[column]?.[at])),
  )
}

/** An object's data: not its prototypes, nor the closure of a function, which would lead to the whole program. */
export function* membersOf(object: object, kind: ValueKind, privateFields: Member[]): Generator<Member> {
  for (const item of kind === 'object' ? [] : eachItem(object, kind)) {
    yield item
    if (isObject(item.key)) yield { via: 'entryKey', index: item.index, value: item.key }
  }
  for (const key of ownKeysOf(object)) {
    const property = ownProperty(object, key)
    if (!property || (!property.enumerable && (kind === 'array' || typeof object === 'function'))) continue
    yield property.state === 'data'
      ? { via: 'property', index: 0, key, value: property.value }
      : { via: 'property', index: 0, key, unread: true }
  }
  yield* privateFields
  if (kind !== 'proxy' && kind !== 'promise') return
  for (const { name, value } of internalSlotsOf(object)) yield { via: 'internal', index: 0, key: name, value }
}

export function keyLabel(key: unknown): string {
  return clipped(previewText(previewOf(key)), 200)
}

export function nameOf({ via, index, key }: Member): string {
  if (via === 'property') return propertyLabel(key as PropertyName)
  if (via === 'entry') return keyLabel(key)
  if (via === 'entryKey') return `key ${index}`
  return via === 'item' || via === 'member' ? `${index}` : clipped(key as string, 200)
}

function keyCode(key: unknown): string | undefined {
  if (typeof key === 'symbol') return symbolReference(key)
  return isObject(key) || (typeof key === 'string' && key.length > longestKeyInCode)
    ? undefined
    : primitiveLiteral(key)
}

/** The code that reads this member, where there is such code. */
export function accessOf({ via, index, key }: Member): Access | undefined {
  if (via === 'item') return ['', `[${index}]`]
  if (via === 'private') return ['', `.${key}`]
  if (via === 'internal') return key === '[[PromiseResult]]' ? ['(await ', ')'] : undefined
  const code = via === 'property' || via === 'entry' ? keyCode(key) : undefined
  if (via === 'property')
    return code === undefined ? undefined : ['', typeof key === 'string' ? propertyAccess(key) : `[${code}]`]
  return code === undefined
    ? ['[...', `.${via === 'entryKey' ? 'keys' : 'values'}()][${index}]`]
    : ['', `.get(${code})`]
}
