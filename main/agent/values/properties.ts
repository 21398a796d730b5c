import { types } from 'node:util'
import {
  functionSource,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  isEnumerable,
  isProxy,
} from './intrinsics'

export type PropertyName = string | symbol

/** A property as it can be seen without running anything. */
export type Property =
  | { state: 'data'; value: unknown; enumerable: boolean; writable: boolean }
  /** It has a value only when asked: a getter, a stack that is not formatted yet, an export before its time. */
  | { state: 'onRequest'; enumerable: boolean; writable: boolean }

/** A watchpoint turns a field into an accessor. By its getter, this gives the way to still see a plain field. */
export const watchedFields = new WeakMap<object, () => unknown>()

/** `object` must not be a proxy. */
export function ownProperty(object: object, name: PropertyName): Property | undefined {
  try {
    // Even the descriptor of an error's stack formats it, which runs Error.prepareStackTrace.
    if (name === 'stack' && !isEnumerable(object, name) && hasOwn(object, name)) {
      return { state: 'onRequest', enumerable: false, writable: true }
    }
    const descriptor = getOwnPropertyDescriptor(object, name)
    if (!descriptor) return undefined
    const enumerable = descriptor.enumerable === true
    if (hasOwn(descriptor, 'value')) {
      return { state: 'data', value: descriptor.value, enumerable, writable: descriptor.writable === true }
    }
    const readWatched = descriptor.get && watchedFields.get(descriptor.get)
    return readWatched
      ? { state: 'data', value: readWatched(), enumerable, writable: true }
      : { state: 'onRequest', enumerable, writable: descriptor.set !== undefined }
  } catch {
    // A module's export throws until it is initialised. Asking for it shows that error in its row.
    return { state: 'onRequest', enumerable: true, writable: false }
  }
}

export function ownValue(object: object, name: PropertyName): unknown {
  const property = isProxy(object) ? undefined : ownProperty(object, name)
  return property?.state === 'data' ? property.value : undefined
}

/** The prototypes of an object, nearest first, as far as the first proxy. */
export function prototypesOf(object: object): object[] {
  const chain: object[] = []
  if (isProxy(object)) return chain
  for (let link = getPrototypeOf(object); link && !isProxy(link); link = getPrototypeOf(link)) {
    chain[chain.length] = link
  }
  return chain
}

/** The value of an own or inherited data property. */
export function dataValue(object: object, name: PropertyName): unknown {
  for (let link: object | null = object; link && !isProxy(link); link = getPrototypeOf(link)) {
    const property = ownProperty(link, name)
    if (property) return property.state === 'data' ? property.value : undefined
  }
  return undefined
}

/** `--frozen-intrinsics` turns the properties of built-in prototypes into getters, which carry their values. */
function frozenConstructorOf(prototype: object): unknown {
  // A module's namespace is no prototype, and throws for an export that is not initialised.
  if (isProxy(prototype) || types.isModuleNamespaceObject(prototype)) return undefined
  const getter = getOwnPropertyDescriptor(prototype, 'constructor')?.get
  return getter && ownValue(getter, 'value')
}

/** The class that a prototype belongs to. */
export function classOfPrototype(prototype: object): object | undefined {
  const candidate = ownValue(prototype, 'constructor') ?? frozenConstructorOf(prototype)
  return typeof candidate === 'function' && !isProxy(candidate) ? candidate : undefined
}

export function functionNameOf(callable: object): string {
  const name = ownValue(callable, 'name')
  return typeof name === 'string' ? name : ''
}

/** The name of the nearest named class; `undefined` for an object that has none, such as `Object.create(null)`. */
export function classNameOf(object: object): string | undefined {
  if (isProxy(object)) return 'Proxy'
  for (let link = getPrototypeOf(object); link; link = getPrototypeOf(link)) {
    if (isProxy(link)) return 'Object'
    const owner = classOfPrototype(link)
    const name = owner && functionNameOf(owner)
    if (name) return name
  }
  return undefined
}

/** Whether a prototype is one of the language's own, in any context. */
export function isBuiltInPrototype(prototype: object): boolean {
  const owner = classOfPrototype(prototype)
  return owner !== undefined && functionSource(owner).endsWith('{ [native code] }')
}

export function isObjectPrototype(prototype: object): boolean {
  return getPrototypeOf(prototype) === null && isBuiltInPrototype(prototype)
}
