import type { Part } from '../../../../shared/contract/links'
import { apply, functionSource, getOwnPropertyDescriptor, ownKeys } from '../../values/intrinsics'
import { ownValue } from '../../values/properties'
import { Site } from '../runtime/site'
import { type Functions, isClassText } from './functions'
import type { Demand, LinkedFunction } from './linked-function'
import { checkReplaceable, type Slot } from './slots'
import type { Callable } from './wrapper'

/** A `#private` member. A field has no parts. */
export interface Route {
  parts: Partial<Record<Part, LinkedFunction>>
  reads: Site
  writes: Site
  usedOutsideMethods: boolean
}

type Read = (receiver: unknown) => unknown
type Write = (receiver: unknown, value: unknown) => void

/** Stands for `receiver.#name` in compiled code, wherever that can be read, written or called. */
class Reference {
  constructor(
    private readonly route: Route,
    private readonly receiver: unknown,
    private readonly read: Read,
    private readonly write: Write,
  ) {}

  get value(): unknown {
    const { route, receiver } = this
    if (route.parts.get) return apply(route.parts.get.wrapper, receiver, [])
    const value = this.read(receiver)
    if (route.parts.value) return route.parts.value.wrapper
    return route.reads.all.length > 0 ? route.reads.hit(receiver, receiver).read(value) : value
  }

  set value(value: unknown) {
    const { route, receiver } = this
    if (route.parts.set) {
      apply(route.parts.set.wrapper, receiver, [value])
      return
    }
    const hit = route.writes.hit(receiver, receiver)
    hit.newValue = value
    hit.peek(() => this.read(receiver))
    hit.begin()
    this.write(receiver, value)
    hit.after()
  }

  get bound(): unknown {
    const { value, receiver } = this
    return typeof value === 'function' ? (...given: unknown[]) => apply(value, receiver, given) : value
  }
}

/**
 * The private members of one class. No slot holds them that could be given a wrapper, so the methods that use
 * them are compiled again to go through here.
 */
export class PrivateRoutes {
  readonly routes = new Map<string, Route>()
  readonly #wanted = new Map<object, string>()
  #demands = new Map<LinkedFunction, Demand>()

  constructor(
    private readonly owner: object,
    private readonly functions: Functions,
  ) {}

  routeOf(name: string): Route {
    const route = this.routes.get(name) ?? {
      parts: {},
      reads: new Site(),
      writes: new Site(),
      usedOutsideMethods: false,
    }
    this.routes.set(name, route)
    return route
  }

  readonly #reference = (receiver: unknown, name: string, read: Read, write: Write): Reference =>
    new Reference(this.routeOf(name), receiver, read, write)

  /** Gives the functions that must be compiled for it. */
  want(token: object, name: string): LinkedFunction[] {
    const users = this.#usersOf([name])
    for (const { slots } of users.values()) slots.forEach(checkReplaceable)
    this.#wanted.set(token, name)
    this.#arrange()
    return [...users.keys()]
  }

  release(token: object): void {
    if (this.#wanted.delete(token)) this.#arrange()
  }

  #arrange(): void {
    const earlier = this.#demands
    this.#demands = this.#usersOf([...this.#wanted.values()])
    for (const [user, demand] of this.#demands) user.add(demand)
    for (const [user, demand] of earlier) user.remove(demand)
  }

  /** A private method that uses one of the names is itself reached only through its own users. */
  #usersOf(wanted: string[]): Map<LinkedFunction, Demand> {
    const names = new Set(wanted)
    const users = new Map<LinkedFunction, Demand>()
    const members = names.size > 0 ? this.#members() : []
    for (const name of names) {
      const mention = new RegExp(`\\.\\s*${name.replaceAll('$', '\\$')}(?![\\w$])`)
      for (const member of members) {
        if (!mention.test(member.source)) continue
        const user = this.functions.of(member.callable)
        user.home ??= member.slot?.holder
        user.reference = this.#reference
        const privateNames = [...(users.get(user)?.privateNames ?? []), name]
        users.set(user, { slots: member.slot ? [member.slot] : [], variable: false, privateNames })
        if (member.name) names.add(member.name)
      }
    }
    return users
  }

  #members(): { callable: Callable; source: string; slot?: Slot; name?: string }[] {
    const found: { callable: Callable; slot?: Slot; name?: string }[] = []
    for (const holder of [this.owner, ownValue(this.owner, 'prototype') as object]) {
      for (const key of ownKeys(holder)) {
        const descriptor = getOwnPropertyDescriptor(holder, key)
        for (const part of ['value', 'get', 'set'] as const) {
          const callable = this.functions.originalOf(descriptor?.[part])
          if (typeof callable === 'function' && key !== 'constructor')
            found.push({ callable, slot: { holder, key, part } })
        }
      }
    }
    for (const [name, { parts }] of this.routes)
      for (const { original } of Object.values(parts)) found.push({ callable: original, name })
    return found
      .map((member) => ({ ...member, source: functionSource(member.callable) }))
      .filter(({ source }) => !isClassText(source))
  }
}
