import { excessOf } from '../snapshot/limits'
import { MalformedFileError } from './format'
import { formatLimits } from './limits'

const escapes = new Map(
  Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '"': '"', '/': '/', '\\': '\\' }),
)

/** The tokens that JSON and STON have in common. */
export class Scanner {
  offset = 0
  #objects = 0

  constructor(
    readonly text: string,
    /** STON also has `\'`, form feeds between tokens, and raw control characters in strings. */
    private readonly dialect: 'json' | 'ston',
  ) {}

  fail(reason: string, offset = this.offset): never {
    throw MalformedFileError.at(this.text, offset, reason)
  }

  expected(what: string): never {
    const code = this.text.codePointAt(this.offset)
    if (code === undefined) this.fail(`expected ${what}, but the file ends`)
    const character = String.fromCodePoint(code)
    const visible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character)
    const found = visible ? `'${character}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`
    const comment = /^\/[/*]/.test(this.text.slice(this.offset, this.offset + 2))
    this.fail(`expected ${what}, but found ${comment ? 'a comment, which the format does not allow' : found}`)
  }

  /** The next character that is not white space; `undefined` at the end. */
  peek(): string | undefined {
    for (; ; this.offset++) {
      const next = this.text[this.offset]
      const space = next === ' ' || next === '\n' || next === '\r' || next === '\t'
      if (!space && (next !== '\f' || this.dialect === 'json')) return next
    }
  }

  take(character: string): boolean {
    const found = this.peek() === character
    if (found) this.offset++
    return found
  }

  /** Steps over the comma between members; false at the closing bracket. */
  hasMore(close: string, first: boolean): boolean {
    if (this.take(close)) return false
    return first || this.take(',') || this.expected(`',' or '${close}'`)
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset
    if (!pattern.test(this.text)) return undefined
    const start = this.offset
    this.offset = pattern.lastIndex
    return this.text.slice(start, this.offset)
  }

  numeral(pattern: RegExp): string | undefined {
    const start = this.offset
    const numeral = this.match(pattern)
    if (numeral === undefined) return undefined
    if (numeral.length > formatLimits.numberLength)
      this.fail(`a number may have at most ${formatLimits.numberLength} characters`, start)
    if (/\d/.test(this.text[this.offset] ?? '')) this.fail('a number may not start with 0', start)
    return numeral
  }

  /** An integer that a double would round is a BigInt. */
  number(numeral: string): number | bigint {
    const number = Number(numeral)
    if (Number.isSafeInteger(number)) return number
    if (/^-?\d+$/.test(numeral)) return BigInt(numeral)
    return Number.isFinite(number)
      ? number
      : this.fail('this number is too large', this.offset - numeral.length)
  }

  /** For each object that is about to be made. */
  countObject(depth = 0): void {
    const excess = excessOf(++this.#objects, 0, 0)
    if (excess) this.fail(`the file has ${excess}`)
    if (depth > formatLimits.depth) this.fail(`values may be nested at most ${formatLimits.depth} deep`)
  }

  /** The string that starts at the quote under the cursor. */
  string(): string {
    const { text, offset: start } = this
    const quote = text[this.offset++]
    let result = ''
    for (let run = this.offset; ; ) {
      const next = text[this.offset] ?? this.fail('this string is never closed', start)
      if (next === quote) return result + text.slice(run, this.offset++)
      if (next === '\\') {
        result += text.slice(run, this.offset) + this.#escape()
        run = this.offset
      } else if (next < ' ' && this.dialect === 'json')
        this.fail('a string holds a line break or a control character')
      else if (next === '\r' && text[this.offset + 1] === '\n') {
        // The file's own line end, not part of the value. A lone carriage return is Smalltalk's, and stays.
        result += text.slice(run, this.offset++)
        run = this.offset
      } else this.offset++
    }
  }

  #escape(): string {
    const start = this.offset++
    const code = this.match(/u[0-9a-fA-F]{4}/y)
    if (code) return String.fromCharCode(Number.parseInt(code.slice(1), 16))
    const letter = this.text[this.offset++] ?? ''
    if (letter === "'" && this.dialect === 'ston') return letter
    return escapes.get(letter) ?? this.fail(`'\\${letter}' is not an escape`, start)
  }
}
