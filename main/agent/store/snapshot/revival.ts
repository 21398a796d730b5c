import {
  type Cell,
  GraphNode,
  GraphSymbol,
  type Item,
  isNode,
  type Key,
  keyName,
  nodesOf,
  type Shape,
} from '../../../../shared/snapshot/graph'
import { Pace, type Steps } from '../../../../shared/snapshot/steps'
import { defineProperty, hasOwn, isObject, isProxy } from '../../values/intrinsics'
import { ownValue, type PropertyName } from '../../values/properties'
import { type ClassLink, ClassLinks } from './class-links'
import { type CodecKind, codecs } from './codecs'
import { keptAsData, Placeholder } from './stand-ins'
import { createSymbol } from './symbols'
import { thrownText } from './thrown-text'

const { setPrototypeOf } = Reflect
const codecOf = (node: GraphNode) => codecs[node.shape.kind as CodecKind]
const isClassMade = (key: Key) =>
  typeof key !== 'string' && (key.role === 'private' || key.role === 'additional')

/** Turns one graph into real objects. No constructor or setter runs, only a loaded class's `chest.revive` hook. */
export class Revival {
  /** What could not be restored, one sentence each. */
  readonly notes = new Set<string>()
  readonly objects = new Map<GraphNode, object>()
  /** Those that a hook made. */
  readonly built = new Set<GraphNode>()
  readonly #symbols = new Map<GraphSymbol, symbol>()
  readonly #pace = new Pace()
  #metUnbuilt = false

  constructor(private readonly classes = new ClassLinks()) {}

  *run(root: Cell): Steps<unknown> {
    const nodes = (yield* nodesOf(root)).filter((node) => !isNode(node, 'float'))
    const linkOf = this.classes.resolve(nodes)
    for (const node of nodes) {
      const link = linkOf(node.shape)
      if (link.problem) this.notes.add(link.problem)
      if (!link.build) this.#create(node, link)
      if (this.#pace.due(4)) yield
    }
    // Children come first, so a hook gets finished values, except where a cycle leads back to its own object.
    const unfinished: GraphNode[] = []
    for (const node of nodes) {
      this.#metUnbuilt = false
      if (!this.objects.has(node)) this.#build(node, linkOf(node.shape))
      yield* this.#fill(node)
      if (this.#metUnbuilt) unfinished.push(node)
    }
    for (const node of unfinished) yield* this.#fill(node)
    return this.#revived(root)
  }

  readonly #revived = (item: Item): unknown => {
    if (item instanceof GraphSymbol) {
      if (!this.#symbols.has(item)) this.#symbols.set(item, createSymbol(item))
      return this.#symbols.get(item)
    }
    if (!(item instanceof GraphNode)) return item
    if (item.shape.kind === 'float') return item.items[0]
    const object = this.objects.get(item)
    this.#metUnbuilt ||= !object
    return object
  }

  #create(node: GraphNode, link: ClassLink): void {
    let object: object
    try {
      object = codecOf(node).create(node, this.#revived)
    } catch (thrown) {
      this.notes.add(`This process cannot make a ${node.shape.className}: ${thrownText(thrown)}`)
      this.objects.set(node, new Placeholder(node.shape.className ?? node.shape.kind))
      return
    }
    if (link.prototypeFor) setPrototypeOf(object, link.prototypeFor(object))
    this.objects.set(node, object)
  }

  #nameOf(key: Key): PropertyName {
    return typeof key !== 'string' && 'symbol' in key ? (this.#revived(key.symbol) as symbol) : keyName(key)
  }

  #build(node: GraphNode, link: ClassLink): void {
    const fields: Record<PropertyKey, unknown> = {}
    let additional: unknown
    for (const [i, key] of node.shape.keys.entries()) {
      const value = this.#revived(node.values[i])
      if (typeof key !== 'string' && key.role === 'additional') additional = value
      else
        defineProperty(fields, this.#nameOf(key), {
          value,
          enumerable: true,
          writable: true,
          configurable: true,
        })
    }
    let problem = 'gave no object'
    try {
      const object = link.build?.(fields, additional)
      if (isObject(object)) {
        this.objects.set(node, object)
        this.built.add(node)
        return
      }
    } catch (thrown) {
      problem = `threw (${thrownText(thrown)})`
    }
    this.notes.add(
      `The chest.revive hook of ${node.shape.className} ${problem}, so its fields were copied instead.`,
    )
    this.#create(node, link)
  }

  *#fill(node: GraphNode): Steps<void> {
    const object = this.objects.get(node) as object
    const { shape, values } = node
    const codec = codecOf(node)
    const isBuilt = this.built.has(node)
    if (isProxy(object) || !codec.matches(object)) return
    if (codec.fill) yield* codec.fill(object as never, node.items, this.#revived)
    for (const [i, key] of shape.keys.entries()) {
      if (this.#pace.due()) yield
      const name = this.#nameOf(key)
      // What a hook has set stands. It need not restate the other fields.
      if (isBuilt && (isClassMade(key) || (name !== 'stack' && ownValue(object, name) !== undefined)))
        continue
      if (isClassMade(key)) this.#keepAsData(object, shape, name as string)
      this.#define(
        object,
        shape,
        name,
        this.#revived(values[i]),
        typeof key === 'string' || !key.role.startsWith('hidden'),
      )
    }
  }

  #define(object: object, { kind }: Shape, name: PropertyName, value: unknown, enumerable: boolean): void {
    if (kind === 'regexp' && name === 'lastIndex') defineProperty(object, name, { value })
    // Defining an array's length or a typed array's item would convert the value, which could run its code.
    else if (!(kind === 'array' && name === 'length') && !(kind === 'bytes' && hasOwn(object, name)))
      defineProperty(object, name, { value, enumerable, writable: true, configurable: true })
  }

  #keepAsData(object: object, { className }: Shape, name: string): void {
    keptAsData.set(object, (keptAsData.get(object) ?? new Set<string>()).add(name))
    this.notes.add(
      name.startsWith('#')
        ? `${className}'s private field ${name} is plain data here: only a chest.revive hook can restore it.`
        : `${className}'s additional information is plain data here: only a chest.revive hook can take it.`,
    )
  }
}
