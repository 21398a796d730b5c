import type { OutputChunk } from '../contract/targets'
import { outputLimits } from './limits'

/** The end of a program's output, within a length. */
export class OutputTail {
  #chunks: OutputChunk[] = []
  #length = 0
  #dropped = 0

  constructor(private readonly mostLength: number) {}

  get isEmpty(): boolean {
    return this.#chunks.length === 0
  }

  add(stream: OutputChunk['stream'], text: string): void {
    const last = this.#chunks[this.#chunks.length - 1]
    if (last?.stream === stream && last.text.length < this.mostLength / 4) last.text += text
    else this.#chunks.push({ stream, text })
    this.#length += text.length
    if (this.#length > this.mostLength * 2 || this.#chunks.length > outputLimits.chunks * 2) this.#trim()
  }

  read(): OutputChunk[] {
    this.#trim()
    const chunks = this.#chunks.map((chunk) => ({ ...chunk }))
    if (this.#dropped === 0) return chunks
    return [{ stream: 'workbench', text: `[${this.#dropped} characters of output left out]\n` }, ...chunks]
  }

  take(): OutputChunk[] {
    const chunks = this.read()
    this.#chunks = []
    this.#length = 0
    this.#dropped = 0
    return chunks
  }

  #trim(): void {
    const before = this.#length
    let first = 0
    for (const chunk of this.#chunks) {
      const excess = this.#length - this.mostLength
      const tooMany = this.#chunks.length - first > outputLimits.chunks
      if (excess <= 0 && !tooMany) break
      const cut = tooMany ? chunk.text.length : Math.min(excess, chunk.text.length)
      this.#length -= cut
      if (cut === chunk.text.length) first++
      else chunk.text = chunk.text.slice(cut)
    }
    this.#chunks.splice(0, first)
    this.#dropped += before - this.#length
  }
}
