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

  constructor(
    private readonly nudge: () => void,
    private readonly isWaiting: () => boolean,
  ) {}

  /** Something new is awaited. */
  restart(): void {
    this.#since = performance.now()
    this.#schedule(2)
  }

  /** An event came, and what is awaited may be stuck behind it. */
  acknowledge(): void {
    if (this.isWaiting() && performance.now() - this.#since < giveUpTime) this.nudge()
  }

  stop(): void {
    clearTimeout(this.#timer)
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => {
      const waited = performance.now() - this.#since
      if (!this.isWaiting() || waited > giveUpTime) return
      this.nudge()
      this.#schedule(waited < eagerTime ? 2 : waited / 5)
    }, delay)
  }
}
