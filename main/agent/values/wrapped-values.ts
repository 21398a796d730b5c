import { URL } from 'node:url'
import { types } from 'node:util'
import { getterOf, uncurry } from './intrinsics'

const urlText = getterOf<string>(URL.prototype, 'href')
const unboxers: [test: (value: object) => boolean, unbox: (value: object) => unknown][] = [
  [types.isStringObject, uncurry<object, [], string>(String.prototype.valueOf)],
  [types.isNumberObject, uncurry<object, [], number>(Number.prototype.valueOf)],
  [types.isBooleanObject, uncurry<object, [], boolean>(Boolean.prototype.valueOf)],
  [types.isBigIntObject, uncurry<object, [], bigint>(BigInt.prototype.valueOf)],
  [types.isSymbolObject, uncurry<object, [], symbol>(Symbol.prototype.valueOf)],
]

/** The primitive inside `new Number(1)` and its kin; `undefined` for any other object. */
export function unboxed(object: object): unknown {
  return types.isBoxedPrimitive(object) ? unboxers.find(([test]) => test(object))?.[1](object) : undefined
}

/** `undefined` for what is not a real URL. */
export function urlTextOf(object: object): string | undefined {
  try {
    return urlText(object)
  } catch {
    return undefined
  }
}
