import { type Cell, GraphNode, GraphSymbol, type Shape } from '../snapshot/graph'
import { Pace, type Steps } from '../snapshot/steps'
import { formatLimits } from './limits'
import { arrayShape, Records } from './records'
import { Scanner } from './scanner'
import { isDictionaryTag, listForms, setTags, spellings, wholeFloat } from './ston-forms'

const numeral = /-?(?:0|[1-9]\d*)(?:\/[1-9]\d*(?:s\d+)?|(?:\.\d*)?(?:[eE][+-]?\d+)?)/y

/** Reads one object graph. References are numbered within it. */
class StonReader {
  readonly #records = new Records()
  readonly #pace = new Pace()
  readonly #symbols = new Map<string, GraphSymbol>()
  /** By number. An object that is referred to before it is written is filled in later. */
  readonly #objects = new Map<number, Cell>()
  /** Where each object that is still to come was first referred to. */
  readonly #awaited = new Map<number, number>()
  #count = 0

  constructor(private readonly scanner: Scanner) {}

  *graph(): Steps<Cell> {
    const root = yield* this.#value(1)
    for (const [number, offset] of this.#awaited) this.scanner.fail(`there is no object @${number}`, offset)
    return root
  }

  *#value(depth: number): Steps<Cell> {
    const key = yield* this.#simpleValue(depth)
    if (!this.scanner.take(':')) return key
    this.scanner.countObject(depth)
    return this.#short('Association', { key, value: yield* this.#value(depth + 1) })
  }

  /** Like primitives, the short forms are not counted for references. */
  #short(className: string, fields: Record<string, Cell>): GraphNode {
    return this.#records.make(new Map(Object.entries(fields)), className, spellings.short)
  }

  *#simpleValue(depth: number): Steps<Cell> {
    const { scanner } = this
    if (this.#pace.due()) yield
    scanner.peek()
    const tag = scanner.match(/[A-Z]\w*/y)
    const bracket = scanner.peek()
    if (bracket !== '[' && bracket !== '{')
      return tag === undefined ? this.#primitive() : scanner.expected(`'[' or '{' after the class tag ${tag}`)
    scanner.countObject(depth)
    scanner.offset++
    const number = ++this.#count
    const node = this.#object(number) as GraphNode
    this.#awaited.delete(number)
    const value = yield* bracket === '[' ? this.#list(node, tag, depth) : this.#map(node, tag, depth)
    this.#objects.set(number, value)
    return value
  }

  #object(number: number): Cell {
    if (!this.#objects.has(number)) this.#objects.set(number, new GraphNode(arrayShape))
    return this.#objects.get(number)
  }

  *#list(node: GraphNode, tag: string | undefined, depth: number): Steps<Cell> {
    const items: Cell[] = []
    while (this.scanner.hasMore(']', items.length === 0)) items.push(yield* this.#value(depth + 1))
    if (tag === 'Point' && items.length === 2)
      return Object.assign(node, this.#short(tag, { x: items[0], y: items[1] }))
    const conventional = listForms.get(tag ?? '')?.(items)
    if (conventional instanceof GraphNode) return Object.assign(node, conventional)
    node.items = items
    if (tag !== undefined) node.shape = { kind: setTags.has(tag) ? 'set' : 'array', className: tag, keys: [] }
    if (conventional === undefined) return node
    // A reference that came earlier already has the node.
    Object.assign(node, wholeFloat(conventional as number))
    return conventional
  }

  *#map(node: GraphNode, givenTag: string | undefined, depth: number): Steps<Cell> {
    const tag = givenTag === 'Dictionary' ? undefined : givenTag
    const entries = new Map<Cell, Cell>()
    while (this.scanner.hasMore('}', entries.size === 0)) {
      const key = yield* this.#simpleValue(depth + 1)
      if (!this.scanner.take(':')) this.scanner.expected("':'")
      entries.set(key, yield* this.#value(depth + 1))
    }
    const keys = [...entries.keys()]
    if (tag === undefined && keys.every((key) => typeof key === 'string'))
      return this.#records.fill(node, entries as Map<string, Cell>, 'Object')
    if (!isDictionaryTag(tag ?? '') && keys.every((key) => key instanceof GraphSymbol)) {
      const fields = new Map(keys.map((key) => [key.description ?? '', entries.get(key)]))
      const spelling =
        tag === undefined ? spellings.symbolKeys : tag === 'Object' ? spellings.tagged : undefined
      return this.#records.fill(node, fields, tag ?? 'Object', spelling)
    }
    node.shape = mapShape(tag)
    node.items = [...entries].flat()
    return node
  }

  #primitive(): Cell {
    const { scanner } = this
    const start = scanner.offset
    if (this.#atQuote()) return scanner.string()
    if (scanner.take('#')) return this.#symbol()
    if (scanner.take('@')) {
      const number = Number(scanner.numeral(/[1-9]\d*/y) ?? scanner.expected('the number of an object'))
      if (number > this.#count && !this.#awaited.has(number)) this.#awaited.set(number, start)
      return this.#object(number)
    }
    const digits = scanner.numeral(numeral)
    if (digits !== undefined) return this.#number(digits)
    const word = scanner.match(/(?:true|false|nil|null)\b/y) ?? scanner.expected('a value')
    return word === 'true' ? true : word === 'false' ? false : null
  }

  #atQuote(): boolean {
    const next = this.scanner.text[this.scanner.offset]
    return next === "'" || next === '"'
  }

  #symbol(): GraphSymbol {
    const { scanner } = this
    const name = this.#atQuote()
      ? scanner.string()
      : (scanner.match(/[\w./-]+/y) ?? scanner.expected('a symbol'))
    const symbol = this.#symbols.get(name) ?? new GraphSymbol('registered', name)
    this.#symbols.set(name, symbol)
    return symbol
  }

  #number(digits: string): Cell {
    const [numerator, denominator, scale] = digits.split(/[/s]/).map((part) => this.scanner.number(part))
    if (denominator !== undefined) this.scanner.countObject()
    if (scale !== undefined) return this.#short('ScaledDecimal', { numerator, denominator, scale })
    if (denominator !== undefined) return this.#short('Fraction', { numerator, denominator })
    const looksWhole = Number.isSafeInteger(numerator) && !Object.is(numerator, -0)
    if (!looksWhole || !/[.e]/i.test(digits)) return numerator
    this.scanner.countObject()
    return wholeFloat(numerator as number)
  }
}

function mapShape(tag: string | undefined): Shape {
  if (tag === 'OrderedDictionary') return { kind: 'map', className: 'Map', keys: [] }
  return { kind: 'map', className: tag ?? 'Map', keys: [], ston: tag ? spellings.tagged : spellings.untagged }
}

/** A file may hold several graphs, one after the other. */
export function* parseSton(text: string): Steps<Cell[]> {
  const scanner = new Scanner(text, 'ston')
  const graphs: Cell[] = []
  do {
    graphs.push(yield* new StonReader(scanner).graph())
    if (graphs.length > formatLimits.entries)
      scanner.fail(`the file has more than ${formatLimits.entries} values`)
    yield
    // `1.2.3` and `12abc` are faults, not two graphs.
    if (/^[\w.][^\s]/.test(text.slice(scanner.offset - 1, scanner.offset + 1)))
      scanner.expected('the end of the value')
  } while (scanner.peek() !== undefined)
  return graphs
}
