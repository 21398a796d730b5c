import { WorkbenchError } from '../../../../shared/failure'
import type { Slice } from '../../../../shared/inspector/jobs'
import { inspectorLimits } from '../../../../shared/inspector/limits'
import { itemCountOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { startOf } from '../../values/text'
import { eachItem, type Member } from '../members'
import type { Work } from '../work'

/** Text, or the pieces that make it up. Nesting is handed to `write`, so that no depth overflows the stack. */
export type Writing = string | Iterator<Writing>

const deepestIndent = 32
const indents = Array.from({ length: deepestIndent + 1 }, (_, depth) => `\n${'  '.repeat(depth)}`)
const shortestItem = '0, '.length
const stringPiece = 8192

function newLine(depth: number): string {
  return indents[Math.min(depth, deepestIndent)] as string
}

export function* inOrder(...pieces: Writing[]): Generator<Writing> {
  for (const piece of pieces) yield piece
}

/** Members between brackets, `perLine` to a line. */
export function* bracketed(
  brackets: '[]' | '{}',
  depth: number,
  members: Iterable<Writing>,
  perLine = 1,
): Generator<Writing> {
  let count = 0
  yield brackets.charAt(0)
  for (const member of members) {
    yield (count > 0 ? ',' : '') + (count % perLine === 0 ? newLine(depth + 1) : ' ')
    yield member
    count++
  }
  yield (count > 0 ? newLine(depth) : '') + brackets.charAt(1)
}

/** A string literal. A long one is escaped piece by piece. */
export function inQuotes(text: string, quote: (piece: string) => string): Writing {
  return text.length <= stringPiece ? quote(text) : inPieces(text, quote)
}

function* inPieces(text: string, quote: (piece: string) => string): Generator<string> {
  const mark = quote('').charAt(0)
  yield mark
  for (let start = 0; start < text.length; ) {
    const piece = startOf(text.slice(start), stringPiece)
    yield quote(piece).slice(1, -1)
    start += piece.length
  }
  yield mark
}

export function* write(root: Writing, slice: Slice): Work {
  const open: Iterator<Writing>[] = [inOrder(root)]
  for (let top = open[0]; top; top = open[open.length - 1]) {
    const piece = top.next()
    if (piece.done) open.pop()
    else if (typeof piece.value !== 'string') open.push(piece.value)
    else {
      slice.text += piece.value
      slice.progress += piece.value.length
      if (slice.progress > inspectorLimits.copyLength) throw tooLong()
      yield
    }
  }
}

/** The items of a collection. One that cannot fit is refused at once, rather than after minutes. */
export function itemsToWrite(collection: object): Iterable<Member> {
  const kind = kindOf(collection)
  if (itemCountOf(collection, kind) * shortestItem > inspectorLimits.copyLength) throw tooLong()
  return eachItem(collection, kind)
}

function tooLong(): WorkbenchError {
  const limit = inspectorLimits.copyLength.toLocaleString('en')
  return new WorkbenchError(
    'TooLargeError',
    `The copy would be longer than ${limit} characters. Copy a part of the value.`,
  )
}

/** Counts what a format could not hold, to say so afterwards. */
export class Losses {
  readonly #counts = new Map<string, number>()

  add(what: string): void {
    this.#counts.set(what, (this.#counts.get(what) ?? 0) + 1)
  }

  notes(): string[] {
    return [...this.#counts].map(([what, count]) => `${what} (${count})`)
  }
}
