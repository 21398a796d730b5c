import type { Position } from '../../debugger/api'

export const lineBreak = /\r\n|[\n\r\u2028\u2029]/g

/** Turns offsets in a text into lines and columns, and back. */
export class Lines {
  readonly #starts = [0]

  constructor(readonly text: string) {
    for (const found of text.matchAll(lineBreak)) this.#starts.push(found.index + found[0].length)
  }

  offsetOf({ lineNumber, columnNumber }: Position): number {
    return (this.#starts[lineNumber] ?? this.text.length) + columnNumber
  }

  positionOf(offset: number): Position {
    let low = 0
    let high = this.#starts.length - 1
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if ((this.#starts[middle] as number) <= offset) low = middle
      else high = middle - 1
    }
    return { lineNumber: low, columnNumber: offset - (this.#starts[low] as number) }
  }
}
