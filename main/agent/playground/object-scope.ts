import { defineProperty, hasOwn, isProxy } from '../values/intrinsics'
import { privateNamesOf } from '../values/private-names'
import { readPrivate, writePrivate } from '../values/private-slots'
import { isObjectPrototype, prototypesOf } from '../values/properties'

/** An object's slots as variables. A private slot answers to its name without the `#`, unless a public one does. */
export class ObjectScope {
  constructor(readonly object: Record<string, unknown>) {}

  has(name: string): boolean {
    return this.hasPublic(name) || privateNamesOf(this.object).some((slot) => slot.name === `#${name}`)
  }

  read(name: string): unknown {
    return this.hasPublic(name) ? this.object[name] : readPrivate(this.object, `#${name}`)
  }

  write(name: string, value: unknown): void {
    if (!this.hasPublic(name)) writePrivate(this.object, `#${name}`, value)
    else if (!Reflect.set(this.object, name, value)) throw this.refusal(name)
  }

  declare(name: string, value: unknown, isMethod: boolean): void {
    const slot = { value, writable: true, configurable: true, enumerable: !isMethod }
    if (hasOwn(this.object, name)) this.write(name, value)
    else if (!defineProperty(this.object, name, slot)) throw this.refusal(name)
  }

  private hasPublic(name: string): boolean {
    const { object } = this
    if (isProxy(object)) return name in object
    return (
      hasOwn(object, name) ||
      prototypesOf(object).some((link) => hasOwn(link, name) && !isObjectPrototype(link))
    )
  }

  private refusal(name: string): TypeError {
    const reason = Object.isFrozen(this.object)
      ? 'the object is frozen'
      : this.hasPublic(name)
        ? 'the slot is read-only'
        : 'the object takes no new slots'
    return new TypeError(`Cannot write ${name}: ${reason}`)
  }
}
