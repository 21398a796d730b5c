import type { Position } from '../api'

/** A text with its lines, which end where JavaScript says that they do. */
export class LinedText {
  private readonly starts = [0]

  /** `origin` is the position of the first character: a `vm` script may be given another than 0:0. */
  constructor(
    readonly text: string,
    private readonly origin: Position = { lineNumber: 0, columnNumber: 0 },
  ) {
    for (const end of text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)) this.starts.push(end.index + end[0].length)
  }

  /** `undefined` outside the text, or past the end of its line. */
  offsetOf({ lineNumber, columnNumber }: Position): number | undefined {
    const line = lineNumber - this.origin.lineNumber
    const start = this.starts[line]
    if (start === undefined) return undefined
    const offset = start + columnNumber - (line === 0 ? this.origin.columnNumber : 0)
    return offset >= start && offset <= (this.starts[line + 1] ?? this.text.length) ? offset : undefined
  }

  positionOf(offset: number): Position {
    const line = countWhile(this.starts.length, (index) => (this.starts[index] ?? 0) <= offset) - 1
    return {
      lineNumber: line + this.origin.lineNumber,
      columnNumber: offset - (this.starts[line] ?? 0) + (line === 0 ? this.origin.columnNumber : 0),
    }
  }
}

/** Binary search: the length of the leading run of indices for which the test holds. */
export function countWhile(length: number, holds: (index: number) => boolean): number {
  let low = 0
  let high = length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(middle)) low = middle + 1
    else high = middle
  }
  return low
}

/** Equal but for what a checkout or a loader changes: line ends, a byte order mark, a `#!` line. */
export function isSameText(one: string, other: string): boolean {
  const plain = (text: string) => text.replace(/^\uFEFF?(#!.*)?/, '').replaceAll('\r\n', '\n')
  return one === other || plain(one) === plain(other)
}

/** Whether Node made `loaded` from `source` by blanking its types, which keeps every position. */
export function isStrippedFrom(loaded: string, source: string): boolean {
  const stripped = loaded.replace(/^\uFEFF/, '').replace(/\n\n\/\/# sourceURL=.*\n?$/, '')
  if (stripped.length !== source.length) return false
  for (let index = 0; index < source.length; index++) {
    // Where a blank would change the meaning, Node moves a parenthesis or adds a semicolon.
    if (stripped[index] !== source[index] && !/[\s;()]/.test(stripped.charAt(index))) return false
  }
  return true
}
