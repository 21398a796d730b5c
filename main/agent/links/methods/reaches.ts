import { types } from 'node:util'
import type { Part, PrivateMember } from '../../../../shared/contract/links'
import { refusal } from '../../../../shared/links/refusal'
import {
  functionSource,
  getOwnPropertyDescriptor,
  hasOwn,
  isObject,
  isProxy,
  uncurry,
} from '../../values/intrinsics'
import { privateNamesOf } from '../../values/private-names'
import {
  classNameOf,
  classOfPrototype,
  functionNameOf,
  ownValue,
  prototypesOf,
} from '../../values/properties'
import type { Functions } from './functions'
import type { LinkedFunction } from './linked-function'
import { PrivateRoutes } from './private-routes'
import { isReplaceable, type Slot } from './slots'
import type { Callable } from './wrapper'

/** A function as one object's callers reach it. */
export interface Reach {
  linked: LinkedFunction
  subject: object
  /** Its key, as `metaLinkOptions` has it. */
  name: string
  title: string
  slots: Slot[]
  /** Whether it may be a function of a module, which its neighbours call through its variable. */
  byVariable: boolean
  privateRoutes?: PrivateRoutes
  admits?: (owner: unknown) => boolean
}

export interface Selector {
  key: string | symbol
  part?: Part
}

/** `'get x'` and `'set x'` name one half of an accessor. */
export function parseSelector(subject: object, selector: string | symbol): Selector {
  const [, part, key] = (typeof selector === 'string' && /^([gs]et) (.+)$/.exec(selector)) || []
  return key && !holderOf(subject, selector) ? { key, part: part as Part } : { key: selector }
}

export function holderOf(subject: object, key: string | symbol): object | undefined {
  return isProxy(subject)
    ? undefined
    : [subject, ...prototypesOf(subject)].find((holder) => hasOwn(holder, key))
}

export function labelOf(subject: object): string {
  const owner = typeof subject === 'function' ? subject : classOfPrototype(subject)
  return owner ? functionNameOf(owner) || '(anonymous)' : `one ${classNameOf(subject) ?? 'object'}`
}

const isInheritedBy = uncurry<object, [object], boolean>(Object.prototype.isPrototypeOf)

function admitting(subject: object): (owner: unknown) => boolean {
  if (typeof subject !== 'function' && !classOfPrototype(subject)) return (owner) => owner === subject
  return (owner) => owner === subject || (!isProxy(owner) && isInheritedBy(subject, owner as object))
}

/** A transpiled module exports through fixed getters that do nothing but name a variable. */
function isExport({ get, set, configurable }: PropertyDescriptor): boolean {
  const naming = /^(?:\(\)=>|function\w*\(\)\{return|get\(\)\{return)\(?[\w$.[\]]+\)?;?\}?$/
  const source = get && functionSource(get).replace(/\/\*.*?\*\/|\s/g, '')
  return !configurable && !set && source !== undefined && naming.test(source)
}

/** Finds the function behind an object's slot, public or private. */
export class Reaches {
  readonly #routes = new WeakMap<object, PrivateRoutes>()

  constructor(private readonly functions: Functions) {}

  /** The class that declares a private name that an object has. */
  declarerOf(subject: object, name: string): object {
    const classes =
      typeof subject === 'function'
        ? [subject]
        : [subject, ...prototypesOf(subject)].flatMap((prototype) => classOfPrototype(prototype) ?? [])
    const declares = (owner: object) => {
      const holder = owner === subject ? owner : Object.create(ownValue(owner, 'prototype') as object)
      return (
        privateNamesOf(holder).some((declared) => declared.name === name) &&
        functionSource(owner).includes(name)
      )
    }
    const found = classes.find(declares)
    if (!found) throw refusal(`${labelOf(subject)} has no private member ${name}`)
    return found
  }

  routesOf(owner: object): PrivateRoutes | undefined {
    return this.#routes.get(owner)
  }

  learn(owner: object, members: (PrivateMember & { callable?: Callable })[]): void {
    if (this.#routes.has(owner)) return
    const routes = new PrivateRoutes(owner, this.functions)
    for (const member of members) {
      const route = routes.routeOf(member.name)
      route.usedOutsideMethods = member.usedOutsideMethods
      if (!member.callable) continue
      const linked = this.functions.of(member.callable)
      linked.home = member.static ? owner : (ownValue(owner, 'prototype') as object)
      route.parts[member.part] = linked
    }
    this.#routes.set(owner, routes)
  }

  ofFunction(callable: Callable): Reach {
    const linked = this.functions.of(callable)
    const name = functionNameOf(linked.original)
    return {
      linked,
      subject: linked.original,
      name,
      title: name || '(anonymous)',
      slots: [],
      byVariable: true,
    }
  }

  /** The class must have been learned. */
  ofPrivate(subject: object, name: string, part?: Part): Reach {
    const owner = this.declarerOf(subject, name)
    const privateRoutes = this.#routes.get(owner) as PrivateRoutes
    const { parts } = privateRoutes.routeOf(name)
    const linked = part ? parts[part] : (parts.value ?? parts.get ?? parts.set)
    if (!linked)
      throw refusal(`${name} is not a private ${part === 'get' || part === 'set' ? `${part}ter` : 'method'}`)
    const admits = subject === linked.home ? undefined : admitting(subject)
    const title = `${labelOf(subject)}.${name}`
    return { linked, subject, name, title, slots: [], byVariable: false, privateRoutes, admits }
  }

  ofSlot(subject: object, { key, part }: Selector): Reach {
    if (isProxy(subject)) throw refusal('A proxy has no slots of its own. Use its target')
    const name = String(key)
    const holder = holderOf(subject, key)
    if (!holder) throw refusal(`There is no '${name}' in ${labelOf(subject)}`)
    const descriptor = getOwnPropertyDescriptor(holder, key) as PropertyDescriptor
    const slot: Slot = {
      holder,
      key,
      part: part ?? (descriptor.get ? 'get' : descriptor.set ? 'set' : 'value'),
    }

    const exported = !part && isExport(descriptor)
    const callable = exported ? descriptor.get?.call(holder) : descriptor[slot.part]
    if (typeof callable !== 'function')
      throw refusal(`'${name}' in ${labelOf(subject)} is not a function${part ? ` with a ${part}ter` : ''}`)
    if (exported || types.isModuleNamespaceObject(holder)) return { ...this.ofFunction(callable), name }

    const linked = this.functions.of(callable)
    linked.home ??= holder
    const plain =
      typeof holder !== 'function' &&
      !classOfPrototype(holder) &&
      (classNameOf(holder) ?? 'Object') === 'Object'
    const title = plain && subject === holder ? name : `${labelOf(subject)}.${name}`
    const admits = subject === holder ? undefined : admitting(subject)
    return {
      linked,
      subject,
      name,
      title,
      slots: [slot],
      byVariable: plain && subject === holder && isReplaceable(slot),
      admits,
    }
  }
}

export function asSubject(value: unknown): object {
  if (!isObject(value)) throw refusal('Only an object or a function has methods to link')
  return value
}
