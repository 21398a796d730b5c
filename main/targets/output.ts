import type { OutputBatch, OutputChunk } from '../../shared/contract/targets'
import { Listeners } from '../../shared/listeners'
import { outputLimits } from '../../shared/output/limits'
import { OutputTail } from '../../shared/output/tail'

/** A program's output. Its restarts, child processes and workers share it, as they share a terminal. */
export class Output {
  readonly #tail = new OutputTail(outputLimits.tailLength)
  readonly #batch = new OutputTail(outputLimits.batchLength)
  readonly #batches = new Listeners<[batch: OutputBatch]>()
  readonly onBatch = this.#batches.add
  #sent = 0
  #timer: NodeJS.Timeout | undefined

  add(stream: OutputChunk['stream'], text: string): void {
    if (text === '') return
    this.#tail.add(stream, text)
    this.#batch.add(stream, text)
    this.#timer ??= setTimeout(() => this.#flush(), outputLimits.batchTime / 4).unref()
  }

  read(): OutputBatch {
    this.#flush()
    return { number: this.#sent, chunks: this.#tail.read() }
  }

  clear(): void {
    this.#tail.take()
    this.#batch.take()
  }

  #flush(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (!this.#batch.isEmpty)
      this.#batches.notify(console.error, { number: ++this.#sent, chunks: this.#batch.take() })
  }
}
