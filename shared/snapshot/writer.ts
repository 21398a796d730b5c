import { type Cell, GraphNode, type GraphSymbol, Holes, type Item, type Key, type Shape } from './graph'
import { excessOf, snapshotLimits } from './limits'
import { LineBuffer } from './line-buffer'
import { Pace, type Steps } from './steps'

const quote = JSON.stringify
const { lineLength } = snapshotLimits
const [opening, closing, comma, point] = [0x5b, 0x5d, 0x2c, 0x2e]
const textShape: Shape = { kind: 'text', className: 'String', keys: [] }

type Primitive = Exclude<Cell, GraphNode>

function writeNumber(line: LineBuffer, value: number): void {
  const hundredths = Math.round(value * 100) | 0
  if (value === 0 && 1 / value < 0) line.ascii('["-0"]')
  else if (value >= 0 && (value | 0) === value) line.digits(value)
  else if (hundredths > 0 && hundredths / 100 === value) writeHundredths(line, hundredths)
  else line.ascii(value - value === 0 ? `${value}` : `["${value}"]`)
}

/** Prices and percentages, as `String` writes them, without its search for the shortest digits. */
function writeHundredths(line: LineBuffer, hundredths: number): void {
  const fraction = hundredths % 100
  line.digits((hundredths / 100) | 0)
  line.byte(point)
  line.digits((fraction / 10) | 0)
  if (fraction % 10 > 0) line.digits(fraction % 10)
}

/**
 * Writes a snapshot's lines. The root comes first; then each node, in the order in which
 * it was first referred to, as `node` followed by its values and items.
 */
export class SnapshotWriter {
  /** Finished lines. A caller may take them away as they come. */
  lines: string[] = []
  /** Characters in all finished lines. */
  size = 0
  readonly #line = new LineBuffer()
  readonly #shapeNumbers = new Map<string, number>()
  readonly #symbolNumbers = new Map<GraphSymbol, number>()
  #newShape = ''
  #nodes = 0
  #cells = 0
  #longestLine = 0

  constructor() {
    this.#line.ascii('[["value"')
  }

  get excess(): string | undefined {
    return excessOf(this.#nodes, this.#cells, this.#longestLine)
  }

  /** The number to give to `node`, which must be called next. */
  shape({ kind, className, keys, ston }: Shape): number {
    let keysText = ''
    for (let i = 0; i < keys.length; i++) keysText += (i ? ',' : '') + this.#keyText(keys[i] as Key)
    const spelling = ston === undefined ? '' : `,"ston":${quote(ston)}`
    const text = `{"kind":"${kind}","class":${quote(className)},"keys":[${keysText}]${spelling}},`
    let number = this.#shapeNumbers.get(text)
    if (number === undefined) {
      number = this.#shapeNumbers.size
      this.#shapeNumbers.set(text, number)
      this.#newShape = text
    }
    return number
  }

  node(shapeNumber: number): void {
    this.#nodes++
    const line = this.#line
    if (line.length > lineLength) this.#startLine('[')
    else {
      line.byte(closing)
      line.byte(comma)
    }
    if (this.#newShape) line.text(this.#newShape)
    this.#newShape = ''
    line.byte(opening)
    line.digits(shapeNumber)
  }

  reference(nodeNumber: number): void {
    const line = this.#cell()
    line.byte(opening)
    line.digits(nodeNumber)
    line.byte(closing)
  }

  holes(count: number): void {
    this.#cell().ascii(`["holes",${count}]`)
  }

  primitive(value: Primitive): void {
    const line = this.#cell()
    if (typeof value === 'string') line.quoted(value)
    else if (typeof value === 'number') writeNumber(line, value)
    else if (typeof value === 'boolean') line.ascii(value ? 'true' : 'false')
    else if (value === null) line.ascii('null')
    else if (typeof value === 'bigint') line.text(`["bigint","${value}"]`)
    else if (value === undefined) line.ascii('["undefined"]')
    else line.text(this.#symbolText(value))
  }

  /** The node for a string that is too long for one cell. */
  *text(text: string): Steps<void> {
    this.node(this.shape(textShape))
    for (let start = 0; start < text.length; start += lineLength) {
      this.primitive(text.slice(start, start + lineLength))
      yield
    }
  }

  end(): void {
    this.#startLine('')
  }

  #symbolText(symbol: GraphSymbol): string {
    const number = this.#symbolNumbers.get(symbol) ?? this.#symbolNumbers.size
    this.#symbolNumbers.set(symbol, number)
    const identity = symbol.scope === 'local' ? `,${number}` : ''
    return `["symbol","${symbol.scope}",${quote(symbol.description)}${identity}]`
  }

  #keyText(key: Key): string {
    if (typeof key === 'string') return quote(key)
    if ('symbol' in key) return `{"${key.role}":${this.#symbolText(key.symbol)}}`
    return `{"${key.role}":${'name' in key ? quote(key.name) : 'true'}}`
  }

  #cell(): LineBuffer {
    this.#cells++
    if (this.#line.length > lineLength) this.#startLine('[["more"')
    this.#line.byte(comma)
    return this.#line
  }

  #startLine(start: string): void {
    this.#line.ascii(']]')
    const line = this.#line.take()
    this.lines[this.lines.length] = line
    this.size += line.length
    if (line.length > this.#longestLine) this.#longestLine = line.length
    this.#line.ascii(start)
  }
}

export function* writeSnapshot(root: Cell): Steps<string[]> {
  const writer = new SnapshotWriter()
  const queue: (GraphNode | string)[] = []
  const numbers = new Map<GraphNode, number>()
  const shapeNumbers = new Map<Shape, number>()
  const pace = new Pace()

  function write(item: Item): void {
    if (item instanceof GraphNode) {
      const number = numbers.get(item) ?? queue.push(item) - 1
      numbers.set(item, number)
      writer.reference(number)
    } else if (item instanceof Holes) writer.holes(item.count)
    else if (typeof item === 'string' && item.length > lineLength) writer.reference(queue.push(item) - 1)
    else writer.primitive(item)
  }

  write(root)
  for (const node of queue) {
    if (typeof node === 'string') {
      yield* writer.text(node)
      continue
    }
    const shapeNumber = shapeNumbers.get(node.shape) ?? writer.shape(node.shape)
    shapeNumbers.set(node.shape, shapeNumber)
    writer.node(shapeNumber)
    for (const cells of [node.values, node.items]) {
      for (const item of cells) {
        write(item)
        if (pace.due()) yield
      }
    }
    if (pace.due()) yield
  }
  writer.end()
  return writer.lines
}
