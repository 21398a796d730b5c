import { clearTimeout, setTimeout } from 'node:timers'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Answer, Query } from '../../../shared/inspector/queries'
import type { Owner } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { now } from '../values/intrinsics'
import { QuietReader } from '../values/quiet-reading'
import type { Answering } from './answers'
import { Owned } from './owned'

const { stringify } = JSON

interface Watch {
  owner: Owner
  id: number
  query: Query
  reader: QuietReader
  /** The latest answer that the window has, as JSON. */
  sent: string
  /** What its last two looks cost. One slow look may be a garbage collection, or a busy machine. */
  costs: [number, number]
  lookedAt: number
}

/** Looks at what windows show, again and again, and tells main only of answers that have changed. */
export class Watches {
  readonly #watches: Owned<number, Watch>
  #timer: NodeJS.Timeout | undefined

  constructor(
    private readonly agent: Agent,
    private readonly answer: Answering,
  ) {
    this.#watches = new Owned(agent)
    agent.onDispose(() => clearTimeout(this.#timer))
  }

  start(owner: Owner, id: number, query: Query): Answer {
    const answer = this.answer(owner, query)
    const watch: Watch = {
      owner,
      id,
      query,
      reader: new QuietReader(),
      sent: stringify(answer),
      costs: [0, 0],
      lookedAt: 0,
    }
    this.#watches.of(owner).set(id, watch)
    this.#schedule()
    return answer
  }

  stop(owner: Owner, id: number): void {
    this.#watches.delete(owner, id)
  }

  /** For when no timer runs: the program is paused, and code has just run in it. */
  lookNow(): void {
    for (const watch of this.#watches.all()) this.#look(watch)
  }

  #schedule(): void {
    if (this.#timer || this.agent.disposed || this.#watches.all().length === 0) return
    this.#timer = setTimeout(() => {
      this.#lookQuietly()
        .catch(this.agent.report)
        .finally(() => {
          this.#timer = undefined
          this.#schedule()
        })
    }, inspectorLimits.watchMs).unref()
  }

  async #lookQuietly(): Promise<void> {
    const isDue = ({ costs, lookedAt }: Watch) =>
      now() - lookedAt >= Math.min(...costs) / inspectorLimits.watchShare
    const looks = this.#watches
      .all()
      .filter(isDue)
      .map((watch) =>
        watch.reader.run(() => {
          // It may have been stopped while its private fields were read.
          if (!this.#watches.all().includes(watch)) return
          const start = now()
          this.#look(watch)
          watch.lookedAt = now()
          watch.costs = [watch.costs[1], watch.lookedAt - start]
        }),
      )
    await Promise.all(looks)
  }

  #look(watch: Watch): void {
    const answer = this.answer(watch.owner, watch.query)
    const json = stringify(answer)
    if (json === watch.sent) return
    watch.sent = json
    this.agent.emit('inspector.answered', { owner: watch.owner, watch: watch.id, answer })
  }
}
