import type { AgentHandlers } from '../../../shared/contract/define'
import type { CaptureReport, storeAgentCalls } from '../../../shared/contract/store'
import { snapshotLimits } from '../../../shared/snapshot/limits'
import type { AgentChests } from '../chests/api'
import type { Agent } from '../core/agent'
import { withinTimeLimit } from '../core/time-limit'
import { now } from '../values/intrinsics'
import { CaptureJob, onePieceSteps, type Slice } from './capture-job'

/** Milliseconds of one run's snapshots after which only small values are taken on the spot, so that a loop stays quick. */
const onePieceTime = 1000
const smallValueSteps = 2

export function sliceFromNow(): Slice {
  const end = now() + snapshotLimits.sliceTime
  return { lineages: new Map(), isOver: () => now() > end }
}

/** A list that is cheap to take from at the front, also with 100,000 waiting. */
class JobQueue {
  #jobs: (CaptureJob | undefined)[] = []
  #start = 0

  get first(): CaptureJob | undefined {
    return this.#jobs[this.#start]
  }

  /** Main's call can interrupt this, so the list is never swapped for another here or in `shift`. */
  push(job: CaptureJob): void {
    this.#jobs.push(job)
  }

  shift(): void {
    this.#jobs[this.#start++] = undefined
    if (this.#start === this.#jobs.length) this.#jobs.length = this.#start = 0
  }

  drop(ids: Set<unknown>): void {
    this.#jobs = this.#jobs.filter((job) => job && !ids.has(job.id))
    this.#start = 0
  }
}

type Capturing = Pick<AgentHandlers<typeof storeAgentCalls>, 'store.request' | 'store.abandon' | 'store.work'>

/** Main calls for each slice, since the agent's timers run neither in a paused program nor in a busy one. */
export function installCapturing(agent: Agent, chests: AgentChests): Capturing {
  const requested = new JobQueue()
  const stored = new JobQueue()
  let isAnnounced = false
  let run: { slice: Slice; time: number } | undefined

  chests.onStored(({ entry, weak, value, by }) => {
    if (weak) return
    const job = new CaptureJob(
      entry,
      by === 'program' ? () => chests.read(entry) : () => ({ value }),
      snapshotLimits.automaticSize,
    )
    stored.push(job)
    if (!isAnnounced) {
      isAnnounced = true
      agent.emit('store.pending', {})
    }
    if (by === 'program') return
    run ??= { slice: sliceFromNow(), time: 0 }
    const start = now()
    job.advance(run.slice, run.time < onePieceTime ? onePieceSteps : smallValueSteps, true)
    run.time += now() - start
  })
  agent.onFlush(() => {
    run = undefined
  })

  function work(still: boolean, reports: CaptureReport[]): void {
    const slice = sliceFromNow()
    let room: number = snapshotLimits.messageSize
    do {
      const queue = requested.first ? requested : stored
      const job = queue.first
      if (!job) return
      job.advance(slice, onePieceSteps, still)
      const { size, ...report } = job.report(room)
      reports.push(report)
      room -= size
      if (!report.end) return
      queue.shift()
    } while (room > 0 && !slice.isOver())
  }

  return {
    'store.request': ({ requests }) => {
      for (const request of requests) {
        const held = 'handle' in request ? { value: agent.handles.resolve(request.handle) } : undefined
        const read = () => ('entry' in request ? chests.read(request.entry) : held)
        requested.push(new CaptureJob(request.job, read, request.maxSize))
      }
    },
    'store.abandon': ({ jobs }) => requested.drop(new Set(jobs)),
    'store.work': ({ still }) => {
      const reports: CaptureReport[] = []
      try {
        withinTimeLimit(agent.timeLimit, () => work(still, reports))
      } catch (error) {
        // The job whose hook never returned reports that itself, on its next turn.
        if ((error as Error).name !== 'TimeLimitError') throw error
      }
      chests.flush()
      isAnnounced = Boolean(requested.first ?? stored.first)
      return { reports, more: isAnnounced }
    },
  }
}
