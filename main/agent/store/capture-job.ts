import type { CaptureEnd, CaptureReport } from '../../../shared/contract/store'
import { megabytes, snapshotLimits } from '../../../shared/snapshot/limits'
import { Pace, type Steps } from '../../../shared/snapshot/steps'
import { type PackedPreview, packPreview } from '../../../shared/values/packed-preview'
import { now } from '../values/intrinsics'
import { savedPreviewOf } from './saved-preview'
import { Capture } from './snapshot/capture'
import type { Lineage } from './snapshot/lineage'
import { thrownText } from './snapshot/thrown-text'

/** A slot is paced up to twice, as it is read and as it is written, and its object once. */
export const onePieceSteps = (snapshotLimits.onePieceSlots * 3) / Pace.unitsPerStep

/** Characters of a usual report beside its lines. */
const reportSize = 250

export interface Slice {
  lineages: Map<object | null, Lineage>
  isOver(): boolean
}

/** One snapshot on its way: taken step by step, and handed to main line by line. */
export class CaptureJob {
  #running: { capture: Capture; steps: Steps<void>; takenAt: number; preview: PackedPreview } | undefined
  #lines: string[] = []
  #sentLines = 0
  #end: CaptureEnd | undefined
  #whileRunning = false
  #isStepping = false

  constructor(
    readonly id: number | string,
    private readonly read: () => { value: unknown } | undefined,
    private readonly maxSize: number,
  ) {}

  /** Takes at least `steps` steps if there are as many, and more until the slice is over. */
  advance(slice: Slice, steps: number, still: boolean): void {
    // The time limit ends code without unwinding it.
    if (this.#isStepping)
      this.#fail('A snapshot hook, or the code that stored the value, ran past the time limit.')
    if (this.#end) return
    this.#whileRunning ||= this.#running !== undefined && !still
    this.#isStepping = true
    try {
      // Only the start of a snapshot is promised to be in one piece.
      for (let left = this.#running ? 1 : steps; !this.#end && (left > 0 || !slice.isOver()); left--)
        this.#step(slice)
    } catch (thrown) {
      this.#fail(`The snapshot failed: ${thrownText(thrown)}`)
    }
    this.#isStepping = false
  }

  /** As many finished lines as fit. The report has an `end` once nothing is left. */
  report(room: number): CaptureReport & { size: number } {
    let size = reportSize
    let count = 0
    while (count < this.#lines.length && size < room) size += this.#lines[count++]?.length ?? 0
    const sent = { job: this.id, firstLine: this.#sentLines, lines: this.#lines.splice(0, count), size }
    this.#sentLines += count
    if (this.#end && this.#lines.length === 0) return { ...sent, end: this.#end }
    return { ...sent, progress: this.#running?.capture.progress ?? 1 }
  }

  #step({ lineages }: Slice): void {
    if (!this.#running) {
      const found = this.read()
      if (!found) {
        this.#finish({ state: 'missing' })
        return
      }
      const capture = new Capture(lineages)
      const preview = packPreview(savedPreviewOf(found.value, capture))
      this.#running = { capture, steps: capture.run(found.value), takenAt: now(), preview }
      this.#lines = capture.writer.lines
    }
    const { capture, steps, takenAt, preview } = this.#running
    const { done } = steps.next()
    if (capture.writer.size > this.maxSize) {
      this.#finish({
        state: 'tooLarge',
        reason: `Its snapshot would take more than ${megabytes(this.maxSize)}.`,
      })
    } else if (capture.writer.excess) {
      this.#finish({ state: 'tooLarge', reason: `Its snapshot would have ${capture.writer.excess}.` })
    } else if (done) {
      const notes = [...capture.withBarePrivates]
        .slice(0, snapshotLimits.notes)
        .map(
          (name) =>
            `In a copy, the private fields of ${name?.slice(0, 200)} are plain data: it has no chest.revive hook.`,
        )
      this.#finish({
        state: 'taken',
        takenAt,
        placeholders: capture.placeholders,
        whileRunning: this.#whileRunning,
        notes,
        preview,
      })
    }
  }

  #fail(reason: string): void {
    this.#finish({ state: 'failed', reason })
  }

  #finish(end: CaptureEnd): void {
    this.#end = end
    this.#running = undefined
    if (end.state !== 'taken') this.#lines = []
  }
}
