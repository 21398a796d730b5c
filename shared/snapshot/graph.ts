import { Pace, type Steps } from './steps'

/** A snapshot as it is kept and sent: lines of JSON, which docs/formats.md describes. */
export type Snapshot = readonly string[]

export type NodeKind =
  | 'object'
  | 'array'
  | 'map'
  | 'set'
  | 'date'
  | 'regexp'
  | 'error'
  | 'bytes'
  | 'url'
  | 'query'
  | 'boxed'
  | 'placeholder'
  /** A whole number that a STON file wrote as a float. */
  | 'float'
  /** A long string in pieces. Reading a snapshot joins them, so no graph has one. */
  | 'text'

export const symbolScopes = ['local', 'registered', 'wellKnown'] as const

export class GraphSymbol {
  constructor(
    readonly scope: (typeof symbolScopes)[number],
    readonly description: string | null,
  ) {}
}

/** A string is an ordinary, enumerable property. */
export type Key =
  | string
  | { role: 'hidden' | 'private'; name: string }
  | { role: 'symbol' | 'hiddenSymbol'; symbol: GraphSymbol }
  /** What the class's `chest.additional` hook gave. */
  | { role: 'additional' }

/** What many nodes have in common. */
export interface Shape {
  kind: NodeKind
  /** `null` for an object with no prototype. */
  className: string | null
  keys: Key[]
  /** How a STON file spelled it, where the rest does not tell. */
  ston?: string
}

export class Holes {
  readonly #brand = true

  constructor(readonly count: number) {}

  /** Unlike `instanceof`, it wakes no proxy. */
  static are(value: object): value is Holes {
    return #brand in value
  }
}

/** An object as plain data: no class is loaded and no code can run. */
export class GraphNode {
  constructor(
    public shape: Shape,
    /** One for each of the shape's keys. */
    public values: Cell[] = [],
    /** What the kind holds: an array's items, a Map's keys and values in turn, a Date's time. */
    public items: Item[] = [],
  ) {}
}

export type Cell = undefined | null | boolean | number | bigint | string | GraphSymbol | GraphNode
export type Item = Cell | Holes

export const additionalName = '[[additional]]'

export function isNode<Kind extends NodeKind>(
  item: Item,
  kind: Kind,
): item is GraphNode & { shape: { kind: Kind } } {
  return item instanceof GraphNode && item.shape.kind === kind
}

/** For all but STON, a float is only its number. */
export function withoutFloat<T extends Item>(item: T): T | number {
  return isNode(item, 'float') ? (item.items[0] as number) : item
}

export function keyName(key: Key): string {
  if (typeof key === 'string') return key
  if ('symbol' in key) return `[Symbol(${key.symbol.description ?? ''})]`
  return 'name' in key ? key.name : additionalName
}

export function arrayLength(items: readonly Item[]): number {
  let length = 0
  for (const item of items) length += item instanceof Holes ? item.count : 1
  return length
}

/** Every node that a cell reaches, each after what it refers to, as far as cycles allow. */
export function* nodesOf(root: Cell): Steps<GraphNode[]> {
  if (!(root instanceof GraphNode)) return []
  const order: GraphNode[] = []
  const seen = new Set([root])
  const path = [{ node: root, next: 0 }]
  const pace = new Pace()
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const { values, items } = top.node
    const position = top.next++
    if (position >= values.length + items.length) {
      order.push(top.node)
      path.pop()
      continue
    }
    const child = position < values.length ? values[position] : items[position - values.length]
    if (child instanceof GraphNode && !seen.has(child)) {
      seen.add(child)
      path.push({ node: child, next: 0 })
    }
    if (pace.due()) yield
  }
  return order
}
