import { types } from 'node:util'
import { valueLimits } from '../../../shared/values/limits'
import { withHiddenProperties } from './hidden-properties'
import { isArray, isProxy, now, ownKeys, typedArrayLength } from './intrinsics'
import { ownValue, type PropertyName } from './properties'

const { getOwnPropertySymbols } = Object

/** How many of an object's keys may be indices; `undefined` when it has no items. */
function indexCountOf(object: object): number | undefined {
  if (isArray(object)) return object.length
  if (types.isTypedArray(object)) return typedArrayLength(object)
  return types.isStringObject(object) ? (ownValue(object, 'length') as number) : undefined
}

function isIndex(key: PropertyName): boolean {
  return typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key) && Number(key) < 2 ** 32 - 1
}

/** An object's own keys, without the indices of its items. Those of a big array are never listed. */
export function ownKeysOf(object: object): PropertyName[] {
  if (isProxy(object)) return []
  const indices = indexCountOf(object)
  if (indices === undefined) return ownKeys(object)
  if (indices <= valueLimits.relistedKeys) return ownKeys(object).filter((key) => !isIndex(key))
  const names = withHiddenProperties(object, ({ result }) =>
    result.filter(({ symbol }) => !symbol).map(({ name }) => name),
  )
  return [...names, ...getOwnPropertySymbols(object)]
}

export interface KeyList {
  keys: PropertyName[]
  /** The `generation` in which it was listed. */
  generation: number
  time: number
}

const hugeLists = new WeakMap<object, KeyList>()
let generation = 0

/** Code has run at the person's request, so kept lists of keys may be out of date. */
export function doubtKeyLists(): void {
  generation++
}

export function isDoubted(list: KeyList): boolean {
  return list.generation !== generation
}

/** V8 cannot give the first few keys without collecting all, so a huge object's list is kept until `isStale`. */
export function keptKeysOf(object: object, isStale: (list: KeyList) => boolean): PropertyName[] {
  const kept = hugeLists.get(object)
  if (kept && !isStale(kept)) return kept.keys
  const keys = ownKeysOf(object)
  if (keys.length > valueLimits.relistedKeys) hugeLists.set(object, { keys, generation, time: now() })
  else if (kept) hugeLists.delete(object)
  return keys
}
