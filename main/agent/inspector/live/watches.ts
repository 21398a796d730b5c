import { inspectorLimits } from '../../../../shared/inspector/limits'
import type { Answer, Query } from '../../../../shared/inspector/queries'
import type { Owner } from '../../../../shared/values/value'
import type { Agent } from '../../core/agent'
import type { CancelTimer } from '../../core/timers'
import { now } from '../../values/intrinsics'
import { QuietReader } from '../../values/quiet-reading'
import type { Answers } from '../answers'
import { Owned } from '../owned'
import { Rereading } from './rereading'
import type { Witness } from './witness'

const { stringify } = JSON
const { watchMs, watchShare, fullLookMs } = inspectorLimits

interface Watch {
  owner: Owner
  id: number
  query: Query
  reader: QuietReader
  /** The latest answer that the window has, as JSON. */
  sent: string
  /** There is one while the answer stays the same. */
  witness?: Witness
  /** What its last two answers cost. One slow answer may be a garbage collection, or a busy machine. */
  costs: [number, number]
  answeredAt: number
}

/** Looks at what windows show, again and again, and tells main only of answers that have changed. */
export class Watches {
  readonly #watches: Owned<number, Watch>
  readonly #rereading: Rereading
  #cancelTimer: CancelTimer | undefined
  #rests = false

  constructor(
    private readonly agent: Agent,
    private readonly answers: Answers,
  ) {
    this.#watches = new Owned(agent)
    this.#rereading = new Rereading(agent)
    agent.onDispose(() => this.#cancelTimer?.())
  }

  start(owner: Owner, id: number, query: Query): Answer {
    const answer = this.answers.to(owner, query)
    this.#watches.of(owner).set(id, {
      owner,
      id,
      query,
      reader: new QuietReader(this.agent.timers),
      sent: stringify(answer),
      costs: [0, 0],
      answeredAt: 0,
    })
    this.#schedule()
    return answer
  }

  stop(owner: Owner, id: number): void {
    this.#watches.delete(owner, id)
  }

  rest(rests: boolean): void {
    this.#rests = rests
    if (rests) {
      this.#cancelTimer?.()
      this.#cancelTimer = undefined
    } else this.#schedule()
  }

  /** For when no timer may run: code has just run in the program, which may be paused. */
  lookNow(): void {
    for (const watch of this.#watches.all()) this.#answerAgain(watch)
  }

  #schedule(): void {
    if (this.#cancelTimer || this.#rests || this.agent.disposed || this.#watches.all().length === 0) return
    this.#cancelTimer = this.agent.timers.after(watchMs, () => {
      this.#cancelTimer = undefined
      this.#schedule()
      for (const watch of this.#watches.all()) this.#lookQuietly(watch).catch(this.agent.report)
    })
  }

  async #lookQuietly(watch: Watch): Promise<void> {
    const rest = Math.min(...watch.costs) / watchShare
    if (now() - watch.answeredAt < rest) return
    this.#rereading.before(watch.query)
    await watch.reader.run(() => {
      // It may have been stopped while its private fields were read.
      if (!this.#watches.has(watch.owner, watch.id)) return
      try {
        this.#answerIfChanged(watch, rest)
      } finally {
        // The window's release can interrupt a look, whose remainder then keeps things for the window anew.
        if (!this.#watches.hasOwner(watch.owner)) this.agent.handles.release(watch.owner)
      }
    })
  }

  #answerIfChanged(watch: Watch, rest: number): void {
    const start = now()
    if (start - watch.answeredAt < Math.max(fullLookMs, 20 * rest) && watch.witness?.holds()) return
    const isSettled = this.#answerAgain(watch)
    watch.answeredAt = now()
    watch.costs = [watch.costs[1], watch.answeredAt - start]
    if (isSettled) watch.witness = this.answers.witnessOf(watch.owner, watch.query)
  }

  /** Whether the answer is good, and the same as before. */
  #answerAgain(watch: Watch): boolean {
    const answer = this.answers.to(watch.owner, watch.query)
    const json = stringify(answer)
    watch.witness = undefined
    if (json === watch.sent) return answer.kind !== 'failed'
    watch.sent = json
    this.agent.emit('inspector.answered', { owner: watch.owner, watch: watch.id, answer })
    return false
  }
}
