import { types } from 'node:util'
import { refusal } from '../../../../shared/links/refusal'
import { defineProperty, getOwnPropertyDescriptor, isProxy } from '../../values/intrinsics'
import { watchedFields } from '../../values/properties'
import type { Attachment } from '../runtime/behaviour'
import { Site } from '../runtime/site'

interface WatchedField {
  read: Site
  write: Site
  restore(): void
}

/** By the getter that stands in the field's place. */
const fields = new WeakMap<object, WatchedField>()

export function isWatchedField(object: object, key: string | symbol): boolean {
  return fields.has(getOwnPropertyDescriptor(object, key)?.get as object)
}

function whyUnwatchable(object: object, descriptor: PropertyDescriptor): string | undefined {
  if (types.isModuleNamespaceObject(object))
    return "it is a module's export, which is written as a variable. Link the assignment in the source"
  if (types.isTypedArray(object)) return 'the items of a typed array are raw memory'
  if (descriptor.configurable) return undefined
  if (Object.isFrozen(object)) return 'the object is frozen'
  return Object.isSealed(object) ? 'the object is sealed' : 'the slot cannot be redefined'
}

function intercept(object: object, key: string | symbol, descriptor: PropertyDescriptor): WatchedField {
  let { value } = descriptor
  const read = new Site()
  const write = new Site()
  const get = (): unknown => (read.all.length > 0 ? read.hit(object, object).read(value) : value)
  function set(this: object, newValue: unknown): void {
    // An object that only inherits the field gets one of its own, as it would without the watch.
    if (this !== object && !isProxy(this)) {
      defineProperty(this, key, { value: newValue, writable: true, enumerable: true, configurable: true })
      return
    }
    const hit = write.hit(object, object)
    hit.oldValue = value
    hit.newValue = newValue
    hit.begin()
    value = newValue
    hit.after()
  }
  const restore = (): void => {
    if (getOwnPropertyDescriptor(object, key)?.get === get)
      defineProperty(object, key, { value, writable: descriptor.writable })
  }
  const field = { read, write, restore }
  fields.set(get, field)
  watchedFields.set(get, () => value)
  defineProperty(object, key, { get, set: descriptor.writable ? set : undefined })
  return field
}

/** Watches an own data property, by turning it into an accessor. Gives the way to end the watch. */
export function watchField(
  object: object,
  key: string | symbol,
  on: 'read' | 'write',
  attachment: Attachment,
): () => void {
  const descriptor = getOwnPropertyDescriptor(object, key) as PropertyDescriptor
  const known = fields.get(descriptor.get as object)
  const readOnly = on === 'write' && !descriptor.writable && !descriptor.set ? 'it is read-only' : undefined
  const reason = (known ? undefined : whyUnwatchable(object, descriptor)) ?? readOnly
  if (reason) throw refusal(`Cannot watch '${String(key)}': ${reason}`)

  const field = known ?? intercept(object, key, descriptor)
  field[on].add(attachment)
  return () => {
    field[on].remove(attachment)
    if (field.read.all.length + field.write.all.length === 0) field.restore()
  }
}
