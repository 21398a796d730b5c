import { inspectorLimits } from '../../../../shared/inspector/limits'
import {
  addSlot,
  defineSlot,
  findProperty,
  refusal,
  removeSlot,
  requireOwn,
  writeSlot,
} from '../../mirrors/slot-writing'
import { deleteProperty, getOwnPropertyDescriptor, hasOwn, isArray, uncurry } from '../../values/intrinsics'
import { ownKeysOf } from '../../values/own-keys'
import { readPrivate, writePrivate } from '../../values/private-slots'
import type { PropertyName } from '../../values/properties'
import { propertyLabel } from '../../values/text'

export type Undo = () => void

const { isExtensible } = Object
const slice = uncurry<unknown[], [number], unknown[]>(Array.prototype.slice)

/** Gives what puts an own property back as it is now, or takes it away if there is none. */
export function restoring(object: object, name: PropertyName): Undo {
  const descriptor = getOwnPropertyDescriptor(object, name)
  return () => {
    if (descriptor) defineSlot(object, name, descriptor, 'restore')
    else if (hasOwn(object, name)) removeSlot(object, name)
  }
}

function setLength(array: unknown[], length: unknown): Undo {
  if (typeof length !== 'number') throw new TypeError('The length of an array is a number.')
  const before = array.length
  const cut = slice(array, length)
  writeSlot(array, 'length', length)
  return () => {
    writeSlot(array, 'length', before)
    cut.forEach((item, index) => {
      writeSlot(array, `${length + index}`, item)
    })
  }
}

export function setProperty(object: object, name: PropertyName, value: unknown): Undo {
  if (name === 'length' && isArray(object)) return setLength(object, value)
  const property = findProperty(object, name)?.property
  if (property?.state === 'onRequest' && property.writable) {
    // Only its getter knows what a setter is about to replace.
    const before = Reflect.get(object, name)
    writeSlot(object, name, value)
    return () => writeSlot(object, name, before)
  }
  const restore = restoring(object, name)
  const wasOwn = hasOwn(object, name)
  writeSlot(object, name, value)
  // Writing the value back, rather than the descriptor, leaves a watchpoint on the slot as it is.
  return () =>
    wasOwn && property?.state === 'data' && hasOwn(object, name)
      ? writeSlot(object, name, property.value)
      : restore()
}

export function setPrivate(object: object, name: string, value: unknown): Undo {
  const before = readPrivate(object, name)
  writePrivate(object, name, value)
  return () => writePrivate(object, name, before)
}

export function addProperty(object: object, name: string, value: unknown): Undo {
  const length = isArray(object) ? object.length : undefined
  addSlot(object, name, value)
  const grewTo = isArray(object) ? object.length : undefined
  return () => {
    if (hasOwn(object, name)) removeSlot(object, name)
    if (isArray(object) && object.length === grewTo) writeSlot(object, 'length', length)
  }
}

function keysAfter(object: object, name: PropertyName): PropertyName[] {
  const keys = ownKeysOf(object)
  const later = keys.slice(keys.indexOf(name) + 1)
  return later.length > inspectorLimits.reorderedEntries ? [] : later
}

/** A new key always comes last, so those that belong after it are made again. */
function moveToEnd(object: object, names: PropertyName[]): void {
  for (const name of names) {
    const descriptor = getOwnPropertyDescriptor(object, name)
    if (descriptor && deleteProperty(object, name)) defineSlot(object, name, descriptor, 'restore')
  }
}

export function removeProperty(object: object, name: PropertyName): Undo {
  const later = keysAfter(object, name)
  const restore = restoring(object, name)
  removeSlot(object, name)
  return () => {
    restore()
    moveToEnd(object, later)
  }
}

export function renameProperty(object: object, name: PropertyName, newName: PropertyName): Undo {
  requireOwn(object, name, 'rename')
  if (hasOwn(object, newName)) {
    throw new TypeError(
      `Cannot rename ${propertyLabel(name)}: the object has a slot ${propertyLabel(newName)} already.`,
    )
  }
  const descriptor = getOwnPropertyDescriptor(object, name)
  if (!descriptor?.configurable) throw refusal(object, 'rename', name)
  if (!isExtensible(object)) throw refusal(object, 'add', newName)
  const later = keysAfter(object, name)
  defineSlot(object, newName, descriptor, 'add')
  removeSlot(object, name)
  moveToEnd(object, later)
  return () => void renameProperty(object, newName, name)
}
