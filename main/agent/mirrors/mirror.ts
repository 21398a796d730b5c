import { type AstNode, astOf } from '../links/ast'
import { apply, isProxy, ownKeys } from '../values/intrinsics'
import { ownKeysOf } from '../values/own-keys'
import type { PrivateSlot } from '../values/private-names'
import { privateSlotsOf } from '../values/private-slots'
import { classNameOf, ownProperty, type Property, type PropertyName } from '../values/properties'
import { inheritedSlotsOf, isMethod } from '../values/slots'
import { propertyLabel } from '../values/text'
import { MethodSlot, Slot, type SlotDescription } from './slot'
import { addSlot, findProperty, removeSlot } from './slot-writing'

/** Reflects on one object. Listing its slots runs none of its code. */
export class Mirror {
  readonly #object: object

  constructor(object: object) {
    this.#object = object
  }

  /** Own, private and inherited slots, short of `Object.prototype`. The items of an array are not slots. */
  listSlots(): Slot[] {
    const object = this.#object
    // A proxy has no slots but those that its traps report.
    const names = isProxy(object) ? ownKeys(object) : ownKeysOf(object)
    return [
      ...names.flatMap((name) => this.#property(name, object, ownProperty(object, name))),
      ...privateSlotsOf(object).map((slot) => this.#private(slot)),
      ...inheritedSlotsOf(object).flatMap(({ name, holder, property }) =>
        this.#property(name, holder, property),
      ),
    ]
  }

  listFields(): Slot[] {
    return this.listSlots().filter(({ kind }) => kind === 'field')
  }

  listMethods(): MethodSlot[] {
    return this.listSlots().filter((slot) => slot instanceof MethodSlot)
  }

  /** Throws a `TypeError` if there is no such slot. */
  grabSlot(name: string | number | symbol): Slot & Partial<Pick<MethodSlot, 'parameters' | 'source'>> {
    const object = this.#object
    const key = checked(name)
    const hidden =
      typeof key === 'string' &&
      key.startsWith('#') &&
      privateSlotsOf(object).find((slot) => slot.name === key)
    if (hidden) return this.#private(hidden)
    const { holder = object, property = ownProperty(object, key) } = findProperty(object, key) ?? {}
    const [slot] = this.#property(key, holder, property)
    if (!slot)
      throw new TypeError(`This ${classNameOf(object) ?? 'object'} has no slot ${propertyLabel(key)}.`)
    return slot
  }

  /** Throws a `TypeError` if the object has that slot, or takes no more. */
  addSlot(name: string | number | symbol, value?: unknown, options: { readOnly?: boolean } = {}): Slot {
    addSlot(this.#object, checked(name), value, options.readOnly)
    return this.grabSlot(name)
  }

  removeSlot(name: string | number | symbol): void {
    removeSlot(this.#object, checked(name))
  }

  invoke(name: string | number | symbol, args: readonly unknown[] = []): unknown {
    if (!Array.isArray(args)) throw new TypeError('invoke takes the arguments as an array.')
    const method = this.grabSlot(name).get()
    if (typeof method !== 'function')
      throw new TypeError(`Cannot invoke ${propertyLabel(checked(name))}: it is not a method.`)
    return apply(method, this.#object, args)
  }

  /** The syntax tree of a method, or of the reflected function itself. It needs a workbench to be attached. */
  ast(selector?: string | symbol): Promise<AstNode> {
    return astOf(this.#object, selector)
  }

  #property(name: PropertyName, owner: object, property: Property | undefined): Slot[] {
    if (!property) return []
    const kind = property.state === 'onRequest' ? 'accessor' : isMethod(property) ? 'method' : 'field'
    return [this.#slot({ name, kind, writable: property.writable, owner }, false)]
  }

  #private({ name, kind }: PrivateSlot): Slot {
    return this.#slot({ name, kind, writable: kind !== 'method', owner: this.#object }, true)
  }

  #slot(description: SlotDescription, isPrivate: boolean): Slot {
    return new (description.kind === 'method' ? MethodSlot : Slot)(this.#object, description, isPrivate)
  }
}

function checked(name: unknown): PropertyName {
  if (typeof name === 'string' || typeof name === 'symbol') return name
  if (typeof name === 'number') return `${name}`
  throw new TypeError(
    `The name of a slot is a string, a number or a symbol, not ${name === null ? 'null' : typeof name}.`,
  )
}
