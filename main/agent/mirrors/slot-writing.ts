import { types } from 'node:util'
import { defineProperty, deleteProperty, hasOwn, isProxy } from '../values/intrinsics'
import { ownProperty, type Property, type PropertyName, prototypesOf } from '../values/properties'
import { propertyLabel } from '../values/text'

const { isExtensible, isFrozen, isSealed } = Object
const { set } = Reflect

/** `object` must not be a proxy. */
export function integrityOf(object: object): 'frozen' | 'sealed' | 'not extensible' | undefined {
  if (isExtensible(object)) return undefined
  // Testing these reads each property: that formats a stack, and an export may not be there yet.
  if (types.isModuleNamespaceObject(object) || hasOwn(object, 'stack')) return 'not extensible'
  return isFrozen(object) ? 'frozen' : isSealed(object) ? 'sealed' : 'not extensible'
}

/** The own or inherited property of that name, and the object that has it. */
export function findProperty(
  object: object,
  name: PropertyName,
): { holder: object; property: Property } | undefined {
  for (const holder of isProxy(object) ? [] : [object, ...prototypesOf(object)]) {
    const property = ownProperty(holder, name)
    if (property) return { holder, property }
  }
  return undefined
}

function reasonFor(object: object, verb: string, name: PropertyName): string {
  if (isProxy(object)) return 'the proxy refused'
  if (types.isModuleNamespaceObject(object)) return 'only a module itself can change its exports'
  const integrity = integrityOf(object)
  const found = findProperty(object, name)
  if (verb === 'write' && found?.property.state === 'onRequest') return 'it has a getter and no setter'
  if (integrity === 'frozen') return 'the object is frozen'
  if (verb === 'write' && found?.property.writable === false) return 'the slot is read-only'
  if (integrity === 'sealed' || (integrity && found?.holder !== object)) return `the object is ${integrity}`
  return found ? 'the slot is not configurable' : 'the object does not take it'
}

export function refusal(object: object, verb: string, name: PropertyName): TypeError {
  return new TypeError(`Cannot ${verb} ${propertyLabel(name)}: ${reasonFor(object, verb, name)}.`)
}

/** An assignment that says why it fails. It runs a setter, as the program's would. */
export function writeSlot(object: object, name: PropertyName, value: unknown): void {
  if (!set(object, name, value)) throw refusal(object, 'write', name)
}

export function defineSlot(
  object: object,
  name: PropertyName,
  descriptor: PropertyDescriptor,
  verb: string,
): void {
  if (!defineProperty(object, name, descriptor)) throw refusal(object, verb, name)
}

export function addSlot(object: object, name: PropertyName, value: unknown, readOnly = false): void {
  if (hasOwn(object, name))
    throw new TypeError(`Cannot add ${propertyLabel(name)}: the object has that slot already.`)
  defineSlot(object, name, { value, writable: !readOnly, enumerable: true, configurable: true }, 'add')
}

export function requireOwn(object: object, name: PropertyName, verb: string): void {
  if (hasOwn(object, name)) return
  const reason = findProperty(object, name)
    ? 'it is inherited, and belongs to the prototype'
    : 'the object has no such slot'
  throw new TypeError(`Cannot ${verb} ${propertyLabel(name)}: ${reason}.`)
}

export function removeSlot(object: object, name: PropertyName): void {
  requireOwn(object, name, 'remove')
  if (!deleteProperty(object, name)) throw refusal(object, 'remove', name)
}
