import { previewText } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { failureOf } from '../core/failure'
import type { CancelTimer } from '../core/timers'
import { now } from '../values/intrinsics'
import { previewOf } from '../values/previews'
import { clipped } from '../values/text'
import { breakpointReportLimits as limits } from './limits'

interface Point {
  id: string
  hits: number
  unreported: number
  full: boolean
  problem?: string
}

type Condition = (() => unknown) | undefined

/** What a breakpoint's code calls. Each method says whether to pause, and none throws into the program. */
export class Hits {
  readonly #points = new Map<string, Point>()
  readonly #changed = new Set<Point>()
  #lines: string[] = []
  #linesLeftOut = 0
  #cancelTimer: CancelTimer | undefined
  #lastReport = 0
  #running = false

  constructor(
    private readonly agent: Agent,
    private readonly store: (chest: string, value: unknown) => void,
  ) {
    agent.onFlush(() => {
      // The time limit of an evaluation skips `finally`.
      this.#running = false
      this.#report()
    })
    agent.onDispose(() => this.#cancelTimer?.())
  }

  pause(id: string, condition: Condition): boolean {
    return this.#run(id, condition, () => true)
  }

  log(id: string, condition: Condition, parts: () => unknown[]): boolean {
    return this.#run(id, condition, (point) => {
      const line = parts().map((part) => (typeof part === 'string' ? part : previewText(previewOf(part))))
      if (this.#lines.length < limits.linesPerReport)
        this.#lines.push(clipped(line.join(''), limits.lineLength))
      else this.#linesLeftOut++
      return this.#count(point)
    })
  }

  collect(
    id: string,
    condition: Condition,
    read: () => unknown,
    chest: string,
    limit: number,
    place: string,
  ): boolean {
    return this.#run(id, condition, (point) => {
      this.store(chest, { value: read(), time: new Date(), place })
      point.full = point.hits + 1 >= limit
      return this.#count(point)
    })
  }

  #run(id: string, condition: Condition, action: (point: Point) => boolean): boolean {
    const point = this.#points.get(id) ?? { id, hits: 0, unreported: 0, full: false }
    this.#points.set(id, point)
    // As a link, a point whose expression calls its own function would never end.
    if (point.full || this.#running) return false
    // A link's probe is a call that the program never made.
    if (this.agent.exposed.probing) return false
    this.#running = true
    try {
      return (!condition || Boolean(condition())) && action(point)
    } catch (thrown) {
      if (point.problem !== undefined) return false
      const { name, message } = failureOf(thrown)
      point.problem = clipped(`${name}: ${message}`, limits.lineLength)
      this.#note(point)
      return false
    } finally {
      this.#running = false
    }
  }

  #count(point: Point): false {
    point.hits++
    point.unreported++
    this.#note(point)
    return false
  }

  /** A busy program runs no timers, so a hit also reports when the last report is old enough. */
  #note(point: Point): void {
    this.#changed.add(point)
    if (point.full || now() - this.#lastReport >= limits.reportDelay) this.#report()
    else this.#cancelTimer ??= this.agent.timers.after(limits.reportDelay, () => this.#report())
  }

  #report(): void {
    if (this.#changed.size === 0) return
    this.#cancelTimer?.()
    this.#cancelTimer = undefined
    this.#lastReport = now()
    const points = [...this.#changed].map(({ id, unreported, full, problem }) => ({
      id,
      hits: unreported,
      full,
      problem,
    }))
    const lines =
      this.#linesLeftOut > 0 ? [...this.#lines, `… ${this.#linesLeftOut} more lines`] : this.#lines
    for (const point of this.#changed) point.unreported = 0
    this.#changed.clear()
    this.#lines = []
    this.#linesLeftOut = 0
    this.agent.emit('debugger.hits', { points, lines })
  }
}
