import { types } from 'node:util'
import type { ValueKind } from '../../../shared/values/value'
import { functionSource, isArray, isObject, isProxy } from './intrinsics'

const { isWeakMap, isWeakSet } = types

/** These read V8's own type tags, so they hold across `vm` contexts and cannot be faked. */
const objectKinds: [test: (value: object) => boolean, kind: ValueKind][] = [
  [isArray, 'array'],
  [types.isMap, 'map'],
  [types.isSet, 'set'],
  [types.isTypedArray, 'typedArray'],
  [types.isAnyArrayBuffer, 'arrayBuffer'],
  [types.isDate, 'date'],
  [types.isRegExp, 'regexp'],
  [types.isNativeError, 'error'],
  [types.isPromise, 'promise'],
  [(value) => isWeakMap(value) || isWeakSet(value), 'weakCollection'],
]

export function kindOf(value: unknown): ValueKind {
  if (value === null) return 'null'
  if (!isObject(value)) return typeof value as ValueKind
  if (isProxy(value)) return 'proxy'
  if (typeof value === 'function')
    return /^class[\s{]/.test(functionSource(value).slice(0, 6)) ? 'class' : 'function'
  for (const [test, kind] of objectKinds) if (test(value)) return kind
  return 'object'
}
