import { standIns } from '../../values/function-text'
import {
  apply,
  defineProperty,
  deleteProperty,
  functionSource,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  ownKeys,
} from '../../values/intrinsics'
import type { Site } from '../runtime/site'

// biome-ignore lint/complexity/noBannedTypes: any function of the program, whatever its signature
export type Callable = Function

export interface Wrapped {
  readonly original: Callable
  /** The site of the method as a whole. */
  readonly site: Site
  bodyFor(receiver: unknown): Callable
}

const { construct, setPrototypeOf } = Reflect
const copied = new Set<PropertyKey>(['name', 'length'])
const sloppy = new Set<PropertyKey>(['arguments', 'caller'])

function makeWrapper(wrapped: Wrapped): Callable {
  const { site, original } = wrapped
  const { method } = {
    method(this: unknown, ...given: unknown[]): unknown {
      const body = wrapped.bodyFor(this)
      if (site.all.length === 0) return apply(body, this, given)
      const hit = site.hit(this, this)
      hit.receiver = this
      hit.callee = body
      return hit.after(apply(hit.target('') as Callable, this, hit.beginCall(given)))
    },
  }
  if (!hasOwn(original, 'prototype')) return method

  function constructible(this: unknown, ...given: unknown[]): unknown {
    if (!new.target) return apply(method, this, given)
    const body = wrapped.bodyFor(this)
    const newTarget = new.target
    const hit = site.hit(undefined, undefined)
    hit.callee = (...actual: unknown[]) => construct(body, actual, newTarget)
    return hit.after(apply(hit.target('') as Callable, undefined, hit.beginCall(given)))
  }
  return constructible
}

/** What stands in a linked function's place. The program must not be able to tell the two apart by use. */
export class Wrapper {
  readonly callable: Callable
  readonly #own = new Set<PropertyKey>(['prototype', ...copied])

  constructor(private readonly wrapped: Wrapped) {
    this.callable = makeWrapper(wrapped)
    standIns.set(this.callable, wrapped.original)
    setPrototypeOf(this.callable, getPrototypeOf(wrapped.original))
  }

  /** Before it is put in a slot. */
  resemble(): void {
    const { callable } = this
    const original = this.wrapped.original as Callable & Record<PropertyKey, unknown>
    for (const key of ownKeys(original)) {
      const descriptor = getOwnPropertyDescriptor(original, key) as PropertyDescriptor
      if (key === 'prototype') callable.prototype = descriptor.value
      else if (copied.has(key)) defineProperty(callable, key, descriptor)
      else if (!sloppy.has(key)) {
        this.#own.add(key)
        defineProperty(callable, key, {
          get: () => original[key],
          set: (value) => {
            original[key] = value
          },
          enumerable: descriptor.enumerable,
          configurable: true,
        })
      }
    }
    if (hasOwn(original, 'toString')) return
    this.#own.add('toString')
    defineProperty(callable, 'toString', {
      value: () => functionSource(original),
      writable: true,
      configurable: true,
    })
  }

  /** Gives the original what the program added to the wrapper meanwhile. */
  handBack(): void {
    for (const key of ownKeys(this.callable)) {
      if (this.#own.has(key)) continue
      defineProperty(
        this.wrapped.original,
        key,
        getOwnPropertyDescriptor(this.callable, key) as PropertyDescriptor,
      )
      deleteProperty(this.callable, key)
    }
  }
}
