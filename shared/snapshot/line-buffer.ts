// Only strings are ever passed to it, so no `toJSON` of the program can run.
const { stringify } = JSON
const quoteMark = 0x22
const backslash = 0x5c
const zero = 0x30
/** Past this length the built-in functions are quicker than a loop. */
const shortText = 48

/** Builds a line as UTF-8. Joining strings would leave several pieces of garbage for every value. */
export class LineBuffer {
  length = 0
  #bytes = Buffer.allocUnsafe(256)

  byte(code: number): void {
    this.#withRoom(1)[this.length++] = code
  }

  /** `text` must be short and ASCII. */
  ascii(text: string): void {
    const bytes = this.#withRoom(text.length)
    const start = this.length
    for (let i = 0; i < text.length; i++) bytes[start + i] = text.charCodeAt(i)
    this.length = start + text.length
  }

  /** `value` must be a whole number from 0 to 2^31. */
  digits(value: number): void {
    const bytes = this.#withRoom(10)
    const start = this.length
    let end = start + 1
    for (let bound = 10; value >= bound; bound *= 10) end++
    for (let at = end - 1, rest = value | 0; at >= start; at--) {
      const tens = (rest / 10) | 0
      bytes[at] = zero + rest - tens * 10
      rest = tens
    }
    this.length = end
  }

  text(text: string): void {
    this.length += this.#withRoom(text.length * 3).write(text, this.length)
  }

  quoted(text: string): void {
    if (text.length > shortText || !this.#quotedAsItIs(text)) this.text(stringify(text))
  }

  take(): string {
    const line = this.#bytes.toString('utf8', 0, this.length)
    this.length = 0
    return line
  }

  #quotedAsItIs(text: string): boolean {
    const bytes = this.#withRoom(text.length + 2)
    let at = this.length
    bytes[at++] = quoteMark
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i)
      if (code < 0x20 || code > 0x7e || code === quoteMark || code === backslash) return false
      bytes[at++] = code
    }
    bytes[at++] = quoteMark
    this.length = at
    return true
  }

  #withRoom(needed: number): Buffer {
    return this.length + needed > this.#bytes.length ? this.#grow(needed) : this.#bytes
  }

  #grow(needed: number): Buffer {
    const larger = Buffer.allocUnsafe(this.length * 2 + needed + 1024)
    this.#bytes.copy(larger, 0, 0, this.length)
    this.#bytes = larger
    return larger
  }
}
