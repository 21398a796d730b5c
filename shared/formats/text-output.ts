import { WorkbenchError } from '../failure'
import { arrayLength, type Cell, type GraphNode, Holes } from '../snapshot/graph'
import { megabytes } from '../snapshot/limits'
import { Pace, type Steps } from '../snapshot/steps'
import type { Written } from './format'
import { formatLimits } from './limits'

const pieceLength = 256 * 1024
/** Deeper levels are not indented further, or a deep value would be mostly spaces. */
const deepestIndent = 40

/** Indented text within the limits of what we read back, and a tally of what did not fit the format. */
export class TextOutput {
  readonly #pieces: string[] = []
  readonly #losses = new Map<string, number>()
  readonly #pace = new Pace()
  #piece = ''
  #size = 0
  #depth = 0

  constructor(
    private readonly format: string,
    private readonly indent: string,
  ) {}

  write(text: string): void {
    this.#piece += text
    if (this.#piece.length >= pieceLength) this.#endPiece()
  }

  lose(what: string): void {
    this.#losses.set(what, (this.#losses.get(what) ?? 0) + 1)
  }

  /** Writes members between brackets, one to a line. */
  *block<Member>(brackets: '[]' | '{}', members: Iterable<Member>, write: (member: Member) => Steps<void>) {
    this.descend()
    this.write(brackets.charAt(0))
    let separator = ''
    for (const member of members) {
      this.write(separator + this.#newLine())
      separator = ','
      yield* write(member)
      if (this.#pace.due()) yield
    }
    this.ascend()
    this.write((separator && this.#newLine()) + brackets.charAt(1))
  }

  descend(): void {
    if (++this.#depth > formatLimits.depth) this.#refuse(`is nested more than ${formatLimits.depth} deep`)
  }

  ascend(): void {
    this.#depth--
  }

  /** An array's or a Set's items, with `null` for each hole. */
  *filled({ items }: GraphNode, holeName: string): Generator<Cell> {
    this.reserve(arrayLength(items))
    for (const item of items) {
      if (!(item instanceof Holes)) yield item
      else {
        this.lose(`Holes in arrays are written as ${holeName}`)
        for (let i = 0; i < item.count; i++) yield null
      }
    }
  }

  /** Refuses early what cannot fit. */
  reserve(size: number): void {
    if (this.#size + size > formatLimits.textFileSize)
      this.#refuse(`would take more than ${megabytes(formatLimits.textFileSize)}`)
  }

  end(): Written {
    this.#endPiece()
    return { pieces: this.#pieces, losses: [...this.#losses].map(([what, count]) => `${what} (${count}).`) }
  }

  #newLine(): string {
    return `\n${this.indent.repeat(Math.min(this.#depth, deepestIndent))}`
  }

  #endPiece(): void {
    const size = Buffer.byteLength(this.#piece)
    this.reserve(size)
    this.#size += size
    this.#pieces.push(this.#piece)
    this.#piece = ''
  }

  #refuse(reason: string): never {
    throw new WorkbenchError(
      'TooLargeError',
      `As ${this.format} this value ${reason}. Export it as .chest instead.`,
    )
  }
}

/** The fields that have names. An error's own message and stack count, though they are not enumerable. */
export function* namedFields({ shape, values }: GraphNode, output: TextOutput): Generator<[string, Cell]> {
  for (const [i, key] of shape.keys.entries()) {
    if (typeof key === 'string') yield [key, values[i]]
    else if (key.role === 'hidden' && shape.kind === 'error') yield [key.name, values[i]]
    else if (key.role === 'private' && !shape.keys.includes(key.name)) {
      output.lose('Private fields are written as ordinary ones')
      yield [key.name, values[i]]
    } else output.lose('Non-enumerable fields, symbol keys and additional information are left out')
  }
}

export function* entriesOfMap({ items }: GraphNode): Generator<[Cell, Cell]> {
  for (let i = 0; i < items.length; i += 2) yield [items[i] as Cell, items[i + 1] as Cell]
}
