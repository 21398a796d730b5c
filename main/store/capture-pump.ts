import { setTimeout } from 'node:timers/promises'
import type { CaptureEnd, CaptureReport, CaptureSource } from '../../shared/contract/store'
import { WorkbenchError } from '../../shared/failure'
import { snapshotLimits } from '../../shared/snapshot/limits'
import type { Target } from '../targets/target'
import type { Task } from './tasks'

export type Captured = CaptureEnd & { lines: string[] }

interface PumpSurroundings {
  /** Whether the program stands still: paused, or on its way out. */
  isStill(): boolean
  /** Of the snapshots that the agent takes unasked, as values are stored. */
  onStored(entry: string, captured: Captured): void
  onProgress(entry: string, progress: number): void
  onBusyChanged(): void
}

interface Waiter {
  resolve(captured: Captured): void
  reject(error: unknown): void
  task: Task
}

const requestBatch = 5000
const gatherTime = 40

/** Draws snapshots out of one target, a slice for each call, and lets a running program have its turn in between. */
export class CapturePump {
  readonly #waiters = new Map<number, Waiter>()
  /** At most one request and one stored value are under way at a time. */
  readonly #partial = new Map<
    'requested' | 'stored',
    { job: number | string; lines: string[]; size: number }
  >()
  #pumping: Promise<void> | undefined
  #isWanted = false
  #lastJob = 0
  #idleSince = 0

  constructor(
    private readonly target: Target,
    private readonly surroundings: PumpSurroundings,
  ) {}

  get isBusy(): boolean {
    return this.#pumping !== undefined
  }

  /** Resolves once the agent has nothing left. */
  drain(delay = 0): Promise<void> {
    this.#isWanted = true
    if (!this.#pumping) {
      this.#pumping = this.#pump(delay)
      this.surroundings.onBusyChanged()
    }
    return this.#pumping
  }

  /** A program that stores all the time is asked for many snapshots at once, not for each. */
  drainSoon(): Promise<void> {
    return this.drain(this.surroundings.isStill() ? 0 : this.#idleSince + gatherTime - Date.now())
  }

  async take(sources: CaptureSource[], maxSize: number, task: Task = {}): Promise<Captured[]> {
    task.signal?.throwIfAborted()
    const requests = sources.map((source) => ({ ...source, maxSize, job: ++this.#lastJob }))
    const jobs = requests.map(({ job }) => job)
    const results = Promise.all(
      jobs.map(
        (job) =>
          new Promise<Captured>((resolve, reject) => this.#waiters.set(job, { resolve, reject, task })),
      ),
    )
    const giveUp = (reason: unknown) => {
      for (const job of jobs) this.#settle(job)?.reject(reason)
      this.target.agent.call('store.abandon', { jobs }).catch(this.target.fault)
    }
    const onAbort = () => giveUp(task.signal?.reason)
    task.signal?.addEventListener('abort', onAbort)
    const send = async () => {
      for (let start = 0; start < requests.length && !task.signal?.aborted; start += requestBatch) {
        await this.target.agent.call('store.request', {
          requests: requests.slice(start, start + requestBatch),
        })
        await this.drain()
      }
    }
    send().catch(giveUp)
    try {
      return await results
    } finally {
      task.signal?.removeEventListener('abort', onAbort)
    }
  }

  async #pump(delay: number): Promise<void> {
    const { isStill, onBusyChanged } = this.surroundings
    try {
      if (delay > 0) await setTimeout(delay)
      while (this.#isWanted) {
        this.#isWanted = false
        const { reports, more } = await this.target.agent.call('store.work', { still: isStill() })
        for (const report of reports) this.#receive(report)
        this.#isWanted ||= more
        if (this.#isWanted && !isStill() && this.target.info.origin !== 'scratch')
          await setTimeout(snapshotLimits.sliceTime)
      }
    } catch (error) {
      if (this.#waiters.size === 0) this.target.fault(error)
      for (const job of [...this.#waiters.keys()]) this.#settle(job)?.reject(error)
    }
    this.#pumping = undefined
    this.#idleSince = Date.now()
    onBusyChanged()
  }

  #settle(job: number): Waiter | undefined {
    const waiter = this.#waiters.get(job)
    this.#waiters.delete(job)
    return waiter
  }

  #receive({ job, firstLine, lines, progress, end }: CaptureReport): void {
    const lane = typeof job === 'number' ? 'requested' : 'stored'
    const earlier = this.#partial.get(lane)
    const partial = earlier?.job === job ? earlier : { job, lines: [], size: 0 }
    for (const line of lines) partial.size += line.length + 1
    // A reply that came too late leaves a gap, and a hostile agent may not keep to the limit.
    const isSound = partial.lines.length === firstLine && partial.size <= snapshotLimits.requestedSize * 1.1
    if (isSound) for (const line of lines) partial.lines.push(line)
    if (!end) {
      this.#partial.set(lane, partial)
      if (typeof job === 'string') this.surroundings.onProgress(job, progress ?? 0)
      else this.#waiters.get(job)?.task.onProgress?.(progress ?? 0)
      return
    }
    this.#partial.delete(lane)
    const captured: Captured =
      isSound || end.state !== 'taken'
        ? { ...end, lines: partial.lines }
        : { state: 'failed', reason: 'The snapshot did not arrive whole.', lines: [] }
    if (typeof job === 'string') this.surroundings.onStored(job, captured)
    else this.#settle(job)?.resolve(captured)
  }
}

export type Taken = Extract<Captured, { state: 'taken' }>

export function taken(captured: Captured | undefined): Taken {
  if (captured?.state === 'taken') return captured
  throw new WorkbenchError(
    'SnapshotError',
    captured && 'reason' in captured ? captured.reason : 'The value is no longer there.',
  )
}
