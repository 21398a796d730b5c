import { EventEmitter } from 'node:events'
import type { GraphNode, Shape } from '../../../../shared/snapshot/graph'
import { elementSizes } from '../../../../shared/snapshot/kinds'
import { getPrototypeOf, isProxy } from '../../values/intrinsics'
import { dataValue, functionNameOf, ownValue, prototypesOf } from '../../values/properties'
import { type CodecKind, codecs } from './codecs'
import { hooks, kindOfChain } from './lineage'
import { loadedClasses } from './loaded-classes'
import { standInPrototype } from './stand-ins'

export interface ClassLink {
  /** Where an object that its codec has just made needs another prototype. */
  prototypeFor?(created: object): object | null
  /** The class's `chest.revive` hook. */
  build?(fields: Record<PropertyKey, unknown>, additional: unknown): unknown
  /** Why its methods are missing. */
  problem?: string
}

const errorClasses = [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError, AggregateError]
const builtInPrototypes = new Map<string, object>([
  ...errorClasses.map(({ name, prototype }) => [`error ${name}`, prototype] as const),
  ['bytes Buffer', Buffer.prototype],
  ['object EventEmitter', EventEmitter.prototype],
])

function builtInLink({ kind, className }: Shape): ClassLink | undefined {
  if (className === null) return { prototypeFor: () => null }
  const prototype = builtInPrototypes.get(`${kind} ${className}`)
  if (prototype) return { prototypeFor: () => prototype }
  if (kind === 'placeholder' || kind === 'float' || (kind === 'object' && className === 'Object')) return {}
  const isOwnClass =
    kind === 'bytes' ? elementSizes.has(className) : codecs[kind as CodecKind].bases.includes(className)
  return isOwnClass ? {} : undefined
}

function fits(owner: object, { kind, className }: Shape): boolean {
  if (functionNameOf(owner) !== className) return false
  const prototype = ownValue(owner, 'prototype') as object
  const own = kindOfChain([prototype, ...prototypesOf(prototype)]).kind
  // Errors in the old style inherit from Error without being one.
  return own === kind || (own === 'error' && kind === 'object')
}

function linkTo(candidates: object[], name: string): ClassLink {
  const [owner] = candidates
  if (owner && candidates.length === 1) {
    const hook = dataValue(owner, hooks.revive)
    const prototypeFor = () => ownValue(owner, 'prototype') as object
    if (typeof hook !== 'function' || isProxy(hook)) return { prototypeFor }
    return { prototypeFor, build: (fields, additional) => Reflect.apply(hook, owner, [fields, additional]) }
  }
  const reason = owner ? `${candidates.length} classes named ${name} are` : `No class ${name} is`
  return {
    prototypeFor: (created) => standInPrototype(name, getPrototypeOf(created) as object),
    problem: `${reason} loaded in this process, so its objects have their fields but no methods.`,
  }
}

/** Finds the class for each shape by its name. A search walks the heap, so it is done once for many names. */
export class ClassLinks {
  readonly #links = new Map<string, ClassLink>()

  /** So that the next search looks again for the classes that were not found. */
  forgetMissing(): void {
    for (const [id, link] of this.#links) if (link.problem) this.#links.delete(id)
  }

  resolve(nodes: readonly GraphNode[]): (shape: Shape) => ClassLink {
    const byShape = new Map<Shape, ClassLink | undefined>()
    const idOf = ({ kind, className }: Shape) => `${kind} ${className}`
    for (const { shape } of nodes) {
      if (!byShape.has(shape)) byShape.set(shape, builtInLink(shape) ?? this.#links.get(idOf(shape)))
    }
    const sought = [...byShape].filter(([, link]) => !link).map(([shape]) => shape)
    const classes =
      sought.length > 0 ? loadedClasses(new Set(sought.map(({ className }) => className ?? ''))) : []
    for (const shape of sought) {
      const link = linkTo(
        classes.filter((owner) => fits(owner, shape)),
        shape.className ?? '',
      )
      byShape.set(shape, link)
      this.#links.set(idOf(shape), link)
    }
    return (shape) => byShape.get(shape) ?? {}
  }
}
