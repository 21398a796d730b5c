import { setTimeout } from 'node:timers/promises'
import { WorkbenchError } from '../../shared/failure'
import type { Job, Slice } from '../../shared/inspector/jobs'
import type { Emit } from '../parts'
import type { Target } from '../targets/target'

/** A protocol message interrupts the program, so without a gap it would get no turn at all. */
const gapMs = 2

/** Drives the agent through a job, slice by slice. */
export class Jobs {
  readonly #running = new Map<number, { name?: string; owner?: string; cancelled: boolean }>()
  #lastId = 0

  constructor(private readonly emit: Emit) {}

  /** `name` is the caller's, for progress and cancelling. `owner` is the window with which the job ends. */
  async *run(
    target: Target,
    job: Job,
    { name, owner }: { name?: string; owner?: string },
  ): AsyncGenerator<Slice> {
    const id = ++this.#lastId
    const state = { name, owner, cancelled: false }
    this.#running.set(id, state)
    let done = false
    try {
      for (let first = true; !done; first = false) {
        if (!first) await setTimeout(gapMs)
        if (state.cancelled) throw new WorkbenchError('CancelledError', 'This was cancelled.')
        const slice = await target.agent.call('inspector.slice', { id, job: first ? job : undefined })
        done = slice.done
        if (name && !done)
          this.emit('inspector.progress', { job: name, progress: slice.progress, hits: slice.hits })
        yield slice
      }
    } finally {
      this.#running.delete(id)
      if (!done) target.agent.call('inspector.abandon', { id }).catch(target.fault)
    }
  }

  /** By a job's name, or by its window. */
  cancel(nameOrOwner: string): void {
    for (const state of this.#running.values()) {
      if (state.name === nameOrOwner || state.owner === nameOrOwner) state.cancelled = true
    }
  }
}
