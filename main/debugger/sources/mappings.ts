import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Position } from '../api'
import { countWhile } from './text'

export interface Segment {
  generated: Position
  /** An index into the map's sources; -1 for code that has none. */
  source: number
  original: Position
  /** An index into the map's names, or -1. */
  name: number
}

/** One `mappings` string, with where it stands in a map of several sections. */
export interface Section {
  mappings: string
  offset: Position
  firstSource: number
  firstName: number
}

const [LINE, COLUMN, SOURCE, ORIGINAL_LINE, ORIGINAL_COLUMN, NAME, WIDTH] = [0, 1, 2, 3, 4, 5, 6] as const
const [COMMA, SEMICOLON] = [44, 59]
const charactersPerTurn = 200_000
const digits = new Int8Array(128).fill(-1)
for (const [value, digit] of [
  ...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
].entries()) {
  digits[digit.charCodeAt(0)] = value
}

/**
 * A map's segments in generated order. They are decoded here, and not by a library, so that a bundle's
 * millions go into one typed array, a slice at a time, with the event loop free in between.
 */
export class Mappings {
  private fields = new Int32Array(1024 * WIDTH)
  private readonly found = new Map<string, Segment | undefined>()
  length = 0

  static async decode(sections: Section[]): Promise<Mappings> {
    const mappings = new Mappings()
    for (const section of sections) {
      for (const _ of mappings.append(section)) await nextTurn()
    }
    return mappings
  }

  at(index: number): Segment {
    const field = (which: number) => this.field(index, which)
    return {
      generated: { lineNumber: field(LINE), columnNumber: field(COLUMN) },
      source: field(SOURCE),
      original: { lineNumber: field(ORIGINAL_LINE), columnNumber: field(ORIGINAL_COLUMN) },
      name: field(NAME),
    }
  }

  sourceAt(index: number): number {
    return this.field(index, SOURCE)
  }

  /** The segment that covers a generated position. */
  covering({ lineNumber, columnNumber }: Position): Segment | undefined {
    const index =
      countWhile(
        this.length,
        (at) => (this.field(at, LINE) - lineNumber || this.field(at, COLUMN) - columnNumber) <= 0,
      ) - 1
    return index >= 0 && this.field(index, LINE) === lineNumber ? this.at(index) : undefined
  }

  /** The first segment at or after an original position. Breakpoints ask again with every script that loads. */
  firstFrom(source: number, position: Position): Segment | undefined {
    const key = `${source}:${position.lineNumber}:${position.columnNumber}`
    if (!this.found.has(key)) this.found.set(key, this.search(source, position))
    return this.found.get(key)
  }

  private search(source: number, { lineNumber, columnNumber }: Position): Segment | undefined {
    let best = -1
    let bestLine = Number.POSITIVE_INFINITY
    let bestColumn = 0
    for (let index = 0; index < this.length; index++) {
      if (this.field(index, SOURCE) !== source) continue
      const line = this.field(index, ORIGINAL_LINE)
      const column = this.field(index, ORIGINAL_COLUMN)
      if ((line - lineNumber || column - columnNumber) < 0 || (line - bestLine || column - bestColumn) >= 0)
        continue
      best = index
      bestLine = line
      bestColumn = column
    }
    return best < 0 ? undefined : this.at(best)
  }

  private field(index: number, which: number): number {
    return this.fields[index * WIDTH + which] ?? -1
  }

  private *append({ mappings, offset, firstSource, firstName }: Section): Generator<void> {
    const sums = Int32Array.of(offset.lineNumber, offset.columnNumber, firstSource, 0, 0, firstName)
    let count = 0
    let value = 0
    let shift = 0
    let lineStart = this.length
    for (let at = 0; at <= mappings.length; at++) {
      if (at % charactersPerTurn === charactersPerTurn - 1) yield
      const code = at < mappings.length ? mappings.charCodeAt(at) : SEMICOLON
      if (code === COMMA || code === SEMICOLON) {
        if (shift > 0 || count === 2 || count === 3 || count > 5)
          throw new Error('its mappings are cut short')
        if (count > 0) this.push(sums, count)
        count = 0
        if (code === COMMA) continue
        this.sortLine(lineStart)
        lineStart = this.length
        sums[LINE] = (sums[LINE] ?? 0) + 1
        sums[COLUMN] = 0
        continue
      }
      const digit = digits[code] ?? -1
      if (digit < 0 || shift > 30) throw new Error('its mappings are not valid Base64 VLQ')
      value |= (digit & 31) << shift
      shift += 5
      if (digit & 32) continue
      count++
      sums[count] = (sums[count] ?? 0) + (value & 1 ? -(value >>> 1) : value >>> 1)
      value = 0
      shift = 0
    }
  }

  private push(sums: Int32Array, count: number): void {
    const start = this.length++ * WIDTH
    if (start === this.fields.length) {
      const grown = new Int32Array(start * 2)
      grown.set(this.fields)
      this.fields = grown
    }
    this.fields.set(sums, start)
    if (count < 4) this.fields[start + SOURCE] = -1
    if (count < 5) this.fields[start + NAME] = -1
  }

  /** The format lets a line's columns go backwards. */
  private sortLine(first: number): void {
    let index = first + 1
    while (index < this.length && this.field(index - 1, COLUMN) <= this.field(index, COLUMN)) index++
    if (index >= this.length) return
    const rows = Array.from({ length: this.length - first }, (_, row) =>
      this.fields.slice((first + row) * WIDTH, (first + row + 1) * WIDTH),
    ).sort((one, other) => (one[COLUMN] ?? 0) - (other[COLUMN] ?? 0))
    for (const [row, fields] of rows.entries()) this.fields.set(fields, (first + row) * WIDTH)
  }
}
