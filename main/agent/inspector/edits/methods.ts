import type { MethodAddress } from '../../../../shared/contract/inspector'
import type { MethodScope } from '../../../../shared/inspector/changes'
import type { Agent } from '../../core/agent'
import { defineSlot, findProperty } from '../../mirrors/slot-writing'
import { getOwnPropertyDescriptor } from '../../values/intrinsics'
import { classOfPrototype, functionNameOf, ownValue, type PropertyName } from '../../values/properties'
import { propertyLabel } from '../../values/text'
import { propertyOf } from './changes'
import { restoring, type Undo } from './slot-edits'

interface Method {
  name: PropertyName
  /** `total`, or `get size`. */
  label: string
  /** The object whose slot holds it. */
  holder: object
  descriptor: PropertyDescriptor
  part: 'value' | 'get' | 'set'
  callable: object
}

export function methodIn(
  agent: Agent,
  object: object,
  { slot, half }: Pick<MethodAddress, 'slot' | 'half'>,
): Method {
  if (slot.kind === 'private') {
    throw new TypeError(
      'The language fixes a private method or accessor when its class is defined. Edit the method that uses it, or give it an instead link.',
    )
  }
  const name = propertyOf(agent, { slot, name: 'name' in slot ? slot.name : 'this function' }, 'replace')
  const { holder, property } = findProperty(object, name) ?? {}
  // An error's stack is no accessor on every Node, and reading its descriptor would format it.
  const isOfKind = half ? property?.state === 'onRequest' && name !== 'stack' : property?.state === 'data'
  const descriptor = holder && isOfKind ? getOwnPropertyDescriptor(holder, name) : undefined
  const part = half ?? 'value'
  const callable: unknown = descriptor?.[part]
  if (!holder || !descriptor || typeof callable !== 'function') {
    throw new TypeError(
      `${propertyLabel(name)} ${half ? `has no ${half}ter` : 'is not a method of this object'}.`,
    )
  }
  return {
    name,
    label: `${half ? `${half} ` : ''}${propertyLabel(name)}`,
    holder,
    descriptor,
    part,
    callable,
  }
}

export function classNameOfHolder(holder: object): string {
  const owner = classOfPrototype(holder)
  return (owner && functionNameOf(owner)) || 'prototype'
}

export function isClassOrPrototype(object: object): boolean {
  const owner = classOfPrototype(object)
  return typeof object === 'function' || (owner !== undefined && ownValue(owner, 'prototype') === object)
}

export function installMethod(
  object: object,
  method: Method,
  replacement: unknown,
  scope: MethodScope,
  unlinked: (callable: object) => unknown,
): Undo {
  const { name, holder, descriptor, part } = method
  const receiver = scope === 'class' ? holder : object
  // The edit ends the links of that slot, so their wrapper must not come back.
  const original = unlinked(method.callable)
  const undo: Undo =
    receiver === holder
      ? () => defineSlot(holder, name, { [part]: original }, 'restore')
      : restoring(receiver, name)
  // An accessor of the object's own hides both inherited halves, so it takes the other along.
  const inherited = { ...descriptor, configurable: true, ...(part === 'value' && { writable: true }) }
  const attributes = receiver === holder ? {} : inherited
  defineSlot(receiver, name, { ...attributes, [part]: replacement }, 'replace')
  return undo
}
