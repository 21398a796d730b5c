import type { OutputChunk } from '../../shared/contract/targets'
import { outputLimits } from '../../shared/output/limits'

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's escape sequences start with ESC
const terminalEscape = /\u001b(?:\[[0-?]*[ -/]*[@-~]|\][^\u0007\u001b]*(?:\u0007|\u001b\\)|c)|\r/g

/** Output as rows of plain text. */
export class OutputLines {
  readonly rows: OutputChunk[] = []
  /** Whether the last row still waits for its line end. */
  #open = false

  add({ stream, text }: OutputChunk): void {
    const parts = text.replace(terminalEscape, '').split('\n')
    for (const [index, part] of parts.entries()) {
      const ends = index < parts.length - 1
      if (part === '' && !ends) break
      const continued = this.#open && this.rows.at(-1)?.stream === stream ? this.rows.pop() : undefined
      const line = (continued?.text ?? '') + part
      for (let start = 0; start === 0 || start < line.length; start += outputLimits.rowLength) {
        this.rows.push({ stream, text: line.slice(start, start + outputLimits.rowLength) })
      }
      this.#open = !ends
    }
    this.rows.splice(0, this.rows.length - outputLimits.lines)
  }
}
