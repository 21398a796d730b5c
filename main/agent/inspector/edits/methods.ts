import type { MethodScope } from '../../../../shared/inspector/changes'
import type { SlotKey } from '../../../../shared/values/value'
import type { Agent } from '../../core/agent'
import { defineSlot, findProperty } from '../../mirrors/slot-writing'
import { classOfPrototype, functionNameOf, ownValue, type PropertyName } from '../../values/properties'
import { propertyLabel } from '../../values/text'
import { propertyOf } from './changes'
import { restoring, type Undo } from './slot-edits'

interface Method {
  name: PropertyName
  /** The object whose slot holds it. */
  holder: object
  callable: object
  enumerable: boolean
}

export function methodIn(agent: Agent, object: object, slot: SlotKey): Method {
  const name = propertyOf(agent, { slot, name: 'name' in slot ? slot.name : 'this function' }, 'replace')
  const { holder, property } = findProperty(object, name) ?? {}
  if (!holder || property?.state !== 'data' || typeof property.value !== 'function') {
    throw new TypeError(`${propertyLabel(name)} is not a method of this object.`)
  }
  return { name, holder, callable: property.value, enumerable: property.enumerable }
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
  const { name, holder, enumerable } = method
  const receiver = scope === 'class' ? holder : object
  // The edit ends the links of that slot, so their wrapper must not come back.
  const original = unlinked(method.callable)
  const undo: Undo =
    receiver === holder
      ? () => defineSlot(holder, name, { value: original }, 'restore')
      : restoring(receiver, name)
  const attributes = receiver === holder ? {} : { enumerable, writable: true, configurable: true }
  defineSlot(receiver, name, { ...attributes, value: replacement }, 'replace')
  return undo
}
