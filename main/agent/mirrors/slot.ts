import { functionTextOf } from '../values/function-text'
import { isProxy } from '../values/intrinsics'
import { kindOf } from '../values/kinds'
import { readPrivate, writePrivate } from '../values/private-slots'
import { parametersIn } from './parameters'
import { writeSlot } from './slot-writing'

export interface SlotDescription {
  /** A private member's name starts with `#`. */
  readonly name: string | symbol
  readonly kind: 'field' | 'accessor' | 'method'
  readonly writable: boolean
  /** The object that has the slot: the reflected one, or one of its prototypes. */
  readonly owner: object
}

/** One slot of one object. It reads and writes the object as it is at that moment. */
export class Slot implements SlotDescription {
  readonly name: string | symbol
  readonly kind: 'field' | 'accessor' | 'method'
  readonly writable: boolean
  readonly owner: object
  readonly #object: object
  readonly #isPrivate: boolean

  constructor(object: object, { name, kind, writable, owner }: SlotDescription, isPrivate = false) {
    this.name = name
    this.kind = kind
    this.writable = writable
    this.owner = owner
    this.#object = object
    this.#isPrivate = isPrivate
  }

  /** Runs the getter of an accessor. */
  get(): unknown {
    return this.#isPrivate
      ? readPrivate(this.#object, this.name as string)
      : Reflect.get(this.#object, this.name)
  }

  /** Throws a `TypeError` that says why, if the slot cannot be written. */
  set(value: unknown): void {
    if (this.#isPrivate) writePrivate(this.#object, this.name as string, value)
    else writeSlot(this.#object, this.name, value)
  }
}

export class MethodSlot extends Slot {
  declare readonly kind: 'method'

  get source(): string {
    const method = this.get()
    return typeof method === 'function' ? functionTextOf(method) : ''
  }

  /** As written, without defaults: `['a', '{ b, c }', '...rest']`. Built-in and bound functions have no names to give. */
  get parameters(): string[] {
    const method = this.get() as () => void
    const { source } = this
    if (kindOf(method) === 'class') return parametersIn(source.slice(source.search(/\bconstructor\s*\(|$/)))
    const isOpaque = source.endsWith('{ [native code] }') && !isProxy(method)
    return isOpaque
      ? Array.from({ length: method.length }, (_, index) => `arg${index}`)
      : parametersIn(source)
  }
}
