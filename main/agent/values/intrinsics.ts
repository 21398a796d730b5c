import { types } from 'node:util'

// Captured when the agent starts, so that what a program later puts in their place never runs.

export const { apply, getOwnPropertyDescriptor, getPrototypeOf, ownKeys, defineProperty, deleteProperty } =
  Reflect
export const { isArray } = Array
export const { hasOwn } = Object
export const { now } = Date
export const { isProxy } = types

/** Turns a method into a function that takes its receiver first. */
export function uncurry<This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
): (receiver: This, ...args: Args) => Result {
  return (receiver, ...args) => apply(method, receiver, args)
}

/** A built-in getter, as a function of its receiver. */
export function getterOf<Result>(prototype: object, name: PropertyKey): (receiver: object) => Result {
  const getter = getOwnPropertyDescriptor(prototype, name)?.get as () => Result
  return (receiver) => apply(getter, receiver, [])
}

type AnyMap = Map<unknown, unknown>
type AnySet = Set<unknown>
type Next = (this: object) => IteratorResult<unknown>
const typedArrayPrototype = getPrototypeOf(Uint8Array.prototype) as object

export const isEnumerable = uncurry<object, [PropertyKey], boolean>(Object.prototype.propertyIsEnumerable)
export const functionSource = uncurry<object, [], string>(Function.prototype.toString)
export const symbolText = uncurry<symbol, [], string>(Symbol.prototype.toString)
export const dateTime = uncurry<object, [], number>(Date.prototype.getTime)
export const dateText = uncurry<object, [], string>(Date.prototype.toISOString)
export const regExpSource = getterOf<string>(RegExp.prototype, 'source')
export const mapSize = getterOf<number>(Map.prototype, 'size')
export const mapGet = uncurry<AnyMap, [unknown], unknown>(Map.prototype.get)
export const mapKeys = uncurry<AnyMap, [], object>(Map.prototype.keys)
export const mapNext = uncurry(new Map().keys().next as Next)
export const setSize = getterOf<number>(Set.prototype, 'size')
export const setValues = uncurry<AnySet, [], object>(Set.prototype.values)
export const setNext = uncurry(new Set().values().next as Next)
export const typedArrayLength = getterOf<number>(typedArrayPrototype, 'length')
export const arrayBufferLength = getterOf<number>(ArrayBuffer.prototype, 'byteLength')
export const sharedBufferLength = getterOf<number>(SharedArrayBuffer.prototype, 'byteLength')
export const promiseThen = uncurry<object, [(value: unknown) => void, (reason: unknown) => void], unknown>(
  Promise.prototype.then,
)

const flagGetters = Object.entries({
  d: 'hasIndices',
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
}).map(([letter, name]) => ({ letter, isSet: getterOf<boolean>(RegExp.prototype, name) }))

/** The built-in `flags` getter reads each flag as a property, which a subclass could intercept. */
export function regExpFlags(pattern: object): string {
  return flagGetters.map(({ letter, isSet }) => (isSet(pattern) ? letter : '')).join('')
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function'
}
