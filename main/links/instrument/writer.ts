import { addSegment, GenMapping, toEncodedMap } from '@jridgewell/gen-mapping'
import { type Lines, lineBreak } from '../syntax/lines'

/**
 * Writes a copy of a part of a script. Every piece stays on its own line, and in its column where there is
 * room, so that the program's stack traces are right without any map.
 */
export class Writer {
  readonly #map = new GenMapping()
  #code = ''
  #line = 0
  #column = 0

  constructor(private readonly source: Lines) {}

  /** Adds code that belongs to whatever was written last. */
  write(text: string): void {
    this.#code += text
    const lines = text.split(lineBreak)
    if (lines.length > 1) this.#column = 0
    this.#line += lines.length - 1
    this.#column += (lines.at(-1) as string).length
  }

  /** Adds code that stands for the source at an offset. */
  writeAt(offset: number, text: string): void {
    const { lineNumber, columnNumber } = this.source.positionOf(offset)
    if (this.#line < lineNumber) this.write('\n'.repeat(lineNumber - this.#line))
    if (this.#line === lineNumber && this.#column < columnNumber)
      this.write(' '.repeat(columnNumber - this.#column))
    this.#mark(offset)
    this.write(text)
  }

  copy(start: number, end: number): void {
    let offset = start
    // Nothing is put between the pieces, which may be inside a string.
    for (const piece of this.source.text.slice(start, end).match(/[\w$]+|\s+|./gs) ?? []) {
      if (offset === start) this.writeAt(offset, '')
      else if (piece.trim()) this.#mark(offset)
      this.write(piece)
      offset += piece.length
    }
  }

  #mark(offset: number): void {
    const { lineNumber, columnNumber } = this.source.positionOf(offset)
    addSegment(this.#map, this.#line, this.#column, 'original', lineNumber, columnNumber)
  }

  finish(): { code: string; mappings: string } {
    return { code: this.#code, mappings: toEncodedMap(this.#map).mappings }
  }
}
