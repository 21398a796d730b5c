import type { Slice } from '../../../shared/inspector/jobs'
import { inspectorLimits } from '../../../shared/inspector/limits'

/** A job in progress. It writes into its slice, and yields wherever it may be put aside. */
export type Work = Generator<unknown, void>

const now = performance.now.bind(performance)
const yieldsBetweenClockReads = 8

export function emptySlice(): Slice {
  return { done: false, progress: 0, text: '', notes: [], hits: [] }
}

/** Works for the length of one slice, and hands over what was made. */
export function advance(work: Work, slice: Slice): Slice {
  const deadline = now() + inspectorLimits.sliceMs
  for (let step = 1; !slice.done; step++) {
    slice.done = work.next().done === true
    if (step % yieldsBetweenClockReads === 0 && now() >= deadline) break
  }
  const made = { ...slice }
  slice.text = ''
  slice.notes = []
  slice.hits = []
  return made
}
