import { setImmediate } from 'node:timers/promises'
import type { Steps } from '../../shared/snapshot/steps'

const sliceTime = 10

/** Runs long work while leaving the event loop free. */
export async function inSlices<Result>(steps: Steps<Result>, signal?: AbortSignal): Promise<Result> {
  for (let end = performance.now() + sliceTime; ; ) {
    const step = steps.next()
    if (step.done) return step.value
    if (performance.now() < end) continue
    await setImmediate()
    signal?.throwIfAborted()
    end = performance.now() + sliceTime
  }
}

export function* each<Item>(items: Iterable<Item>, action: (item: Item) => void): Steps<void> {
  for (const item of items) {
    action(item)
    yield
  }
}
