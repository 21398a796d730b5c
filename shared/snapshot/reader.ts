import { WorkbenchError } from '../failure'
import {
  type Cell,
  GraphNode,
  GraphSymbol,
  Holes,
  type Item,
  isNode,
  type Key,
  type NodeKind,
  type Shape,
  type Snapshot,
  symbolScopes,
} from './graph'
import { itemChecks } from './kinds'
import { excessOf, snapshotLimits } from './limits'
import { Pace, type Steps } from './steps'

export class DamagedSnapshotError extends WorkbenchError {
  constructor(
    readonly reason: string,
    /** Counts from 0. */
    readonly lineIndex: number,
  ) {
    super('DamagedSnapshotError', `The snapshot is damaged: ${reason}.`)
  }
}

const constants = new Map<unknown, Cell>([
  ['undefined', undefined],
  ['NaN', Number.NaN],
  ['-0', -0],
  ['Infinity', Number.POSITIVE_INFINITY],
  ['-Infinity', Number.NEGATIVE_INFINITY],
])
const bigintDigits = Math.ceil(snapshotLimits.bigintBits * Math.log10(2)) + 1
const unread: Shape = { kind: 'object', className: null, keys: [] }
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0

class SnapshotReader {
  readonly #shapes: Shape[] = []
  readonly #symbols = new Map<string, GraphSymbol>()
  /** The root is the one value of a node that stands before all others. */
  readonly #holder = new GraphNode({ ...unread, keys: ['value'] })
  readonly #nodes: GraphNode[] = []
  readonly #firstLines: number[] = []
  #current: GraphNode | undefined
  #lineIndex = 0
  #slots = 0

  constructor(private readonly isBounded: boolean) {}

  *read(lines: Snapshot): Steps<Cell> {
    for (const [index, line] of lines.entries()) {
      this.#lineIndex = index
      this.#checkSize(line)
      for (const record of this.#recordsIn(line)) this.#record(record)
      yield
    }
    if (this.#holder.values.length !== 1 || this.#holder.items.length)
      this.#fail('it needs exactly one value')
    if (this.#firstLines.length < this.#nodes.length) this.#fail('an object that it refers to is missing')
    yield* this.#joinTexts()
    const pace = new Pace()
    for (const [number, node] of this.#nodes.entries()) {
      this.#check(node, number)
      if (pace.due(1 + node.items.length)) yield
    }
    return this.#holder.values[0]
  }

  #fail(reason: string): never {
    throw new DamagedSnapshotError(reason, this.#lineIndex)
  }

  #checkSize(nextLine: string): void {
    const excess = this.isBounded && excessOf(this.#nodes.length, this.#slots, nextLine.length)
    if (excess) throw new WorkbenchError('TooLargeError', `a value in it has ${excess}`)
  }

  #recordsIn(line: string): unknown[] {
    let records: unknown
    try {
      records = JSON.parse(line)
    } catch {
      this.#fail('a line is not JSON')
    }
    return Array.isArray(records) ? records : this.#fail('a line is not a list of records')
  }

  #record(record: unknown): void {
    this.#slots += Array.isArray(record) ? record.length - 1 : 0
    if (!Array.isArray(record)) return void this.#shapes.push(this.#shape(record))
    const node = this.#nodeFor(record[0])
    this.#current = node
    for (let i = 1; i < record.length; i++) {
      const item = this.#item(record[i])
      if (node.values.length === node.shape.keys.length) node.items.push(item)
      else if (item instanceof Holes) this.#fail('a field holds holes')
      else node.values.push(item)
    }
    if (record[0] === 'more') return
    // An array that has grown keeps spare room, which for small objects is most of their memory.
    if (node.values.length > 0) node.values = node.values.slice()
    if (node.items.length > 0) node.items = node.items.slice()
  }

  #nodeFor(head: unknown): GraphNode {
    if (!this.#current)
      return head === 'value' ? this.#holder : this.#fail('it does not start with its value')
    if (head === 'more') return this.#current
    const node = this.#nodes[this.#firstLines.length] ?? this.#fail('nothing refers to one of its objects')
    node.shape = (isCount(head) && this.#shapes[head]) || this.#fail('an object has an unknown shape')
    this.#firstLines.push(this.#lineIndex)
    return node
  }

  #shape(record: unknown): Shape {
    const { kind, class: className, keys, ston } = Object(record) as Record<string, unknown>
    if (typeof kind !== 'string' || !Object.hasOwn(itemChecks, kind))
      this.#fail('a shape has an unknown kind')
    if (className !== null && typeof className !== 'string') this.#fail('a shape has no class')
    if (!Array.isArray(keys)) this.#fail('a shape has no keys')
    const shape: Shape = { kind: kind as NodeKind, className, keys: keys.map((key) => this.#key(key)) }
    if (typeof ston === 'string') shape.ston = ston
    return shape
  }

  #key(key: unknown): Key {
    if (typeof key === 'string') return key
    const [role, name] = Object.entries(Object(key))[0] ?? []
    if ((role === 'hidden' || role === 'private') && typeof name === 'string') return { role, name }
    if ((role === 'symbol' || role === 'hiddenSymbol') && Array.isArray(name))
      return { role, symbol: this.#symbol(name) }
    return role === 'additional' ? { role } : this.#fail('a shape has an unknown sort of key')
  }

  #item(cell: unknown): Item {
    if (typeof cell !== 'object' || cell === null) return cell as Cell
    if (!Array.isArray(cell)) this.#fail('a value has an unknown form')
    const [tag, detail] = cell as unknown[]
    if (isCount(tag)) {
      // Nodes are numbered as they are first mentioned, so a damaged number cannot claim much memory.
      if (tag === this.#nodes.length) this.#nodes.push(new GraphNode(unread))
      return this.#nodes[tag] ?? this.#fail('a reference is out of order')
    }
    if (constants.has(tag)) return constants.get(tag)
    if (tag === 'symbol') return this.#symbol(cell)
    if (tag === 'holes' && isCount(detail) && detail > 0) return new Holes(detail)
    if (
      tag === 'bigint' &&
      typeof detail === 'string' &&
      detail.length <= bigintDigits &&
      /^-?\d+$/.test(detail)
    )
      return BigInt(detail)
    return this.#fail('a value has an unknown form')
  }

  #symbol([, scopeName, description, number]: unknown[]): GraphSymbol {
    const scope = symbolScopes.find((name) => name === scopeName) ?? this.#fail('a symbol has no scope')
    if (typeof description !== 'string' && (description !== null || scope !== 'local'))
      this.#fail('a symbol has no description')
    if (scope === 'local' && !isCount(number)) this.#fail('a symbol has no number')
    const identity = `${scope} ${scope === 'local' ? number : description}`
    const symbol = this.#symbols.get(identity) ?? new GraphSymbol(scope, description)
    this.#symbols.set(identity, symbol)
    return symbol
  }

  #check({ shape, values, items }: GraphNode, number: number): void {
    if (values.length === shape.keys.length && itemChecks[shape.kind](items)) return
    this.#lineIndex = this.#firstLines[number] ?? 0
    this.#fail(`object ${number} does not hold what its kind, ${shape.kind}, should`)
  }

  *#joinTexts(): Steps<void> {
    if (!this.#shapes.some((shape) => shape.kind === 'text')) return
    const texts = new Map<Item, string>()
    for (const [number, node] of this.#nodes.entries()) {
      if (!isNode(node, 'text')) continue
      this.#check(node, number)
      texts.set(node, node.items.join(''))
      yield
    }
    const pace = new Pace()
    for (const node of [this.#holder, ...this.#nodes]) {
      for (const cells of [node.values, node.items]) {
        for (let i = 0; i < cells.length; i++) {
          if (cells[i] instanceof GraphNode) cells[i] = texts.get(cells[i]) ?? cells[i]
          if (pace.due()) yield
        }
      }
    }
  }
}

/** Checks everything, since a snapshot may come from a damaged file or a hostile target. */
export function readSnapshot(lines: Snapshot, size: 'bounded' | 'any size' = 'bounded'): Steps<Cell> {
  return new SnapshotReader(size === 'bounded').read(lines)
}
