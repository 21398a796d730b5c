const eagerTime = 20
const giveUpTime = 2000

/**
 * Node writes an event and then a reply as two small packets, and holds the second until the first is
 * acknowledged, which our side delays by 40 ms. Any packet that we send carries the acknowledgement, so
 * trivial commands go out while something is awaited: often at first, rarely later, never when idle.
 */
export class Nudger {
  #timer: NodeJS.Timeout | undefined
  #since = 0
  #unanswered = 0
  #leftOver = 0
  #acknowledging = false

  constructor(
    private readonly send: () => void,
    private readonly isWaiting: () => boolean,
  ) {}

  /** Something new is awaited. */
  restart(): void {
    this.#since = performance.now()
    this.#leftOver = this.#unanswered
    this.#schedule(2)
  }

  /** An event came, and what is awaited may be stuck behind it. */
  acknowledge(): void {
    if (this.#acknowledging) return
    // Once for all the messages that came in one packet.
    this.#acknowledging = true
    queueMicrotask(() => {
      this.#acknowledging = false
      if (this.isWaiting() && performance.now() - this.#since < giveUpTime) this.#nudge()
    })
  }

  /** The reply to a nudge from an earlier wait holds up this one as an event would. */
  answered(): void {
    this.#unanswered--
    if (--this.#leftOver === 0) this.acknowledge()
  }

  stop(): void {
    clearTimeout(this.#timer)
  }

  #nudge(): void {
    this.#unanswered++
    this.send()
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => {
      const waited = performance.now() - this.#since
      if (!this.isWaiting() || waited > giveUpTime) return
      this.#nudge()
      this.#schedule(waited < eagerTime ? 2 : waited / 5)
    }, delay)
  }
}
