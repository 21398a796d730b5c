import { clearImmediate, clearTimeout, setImmediate, setTimeout } from 'node:timers'
import { promiseThen } from '../values/intrinsics'

export type CancelTimer = () => void

interface TimerOptions {
  /** By default a timer lets the program end. */
  keepsAlive?: boolean
}

const resolved = Promise.resolve()

/**
 * The agent's only way to Node's timers. A message can interrupt Node halfway through a change to its queue of
 * timers, and another change at that moment crashes the program. So each waits for a microtask.
 */
export class Timers {
  constructor(private readonly onFault: (error: unknown) => void) {}

  after(milliseconds: number, action: () => void, options?: TimerOptions): CancelTimer {
    return this.#start<NodeJS.Timeout>(
      (fire) => setTimeout(fire, milliseconds),
      clearTimeout,
      action,
      options,
    )
  }

  atNextTurn(action: () => void, options?: TimerOptions): CancelTimer {
    return this.#start<NodeJS.Immediate>((fire) => setImmediate(fire), clearImmediate, action, options)
  }

  #start<Timer extends { unref(): unknown }>(
    set: (fire: () => void) => Timer,
    clear: (timer: Timer) => void,
    action: () => void,
    { keepsAlive }: TimerOptions = {},
  ): CancelTimer {
    let isDue = true
    let timer: Timer | undefined
    const fire = (): void => {
      if (!isDue) return
      isDue = false
      action()
    }
    this.#inMicrotask(() => {
      if (!isDue) return
      timer = set(() => this.#attempt(fire))
      if (!keepsAlive) timer.unref()
    })
    return () => {
      if (isDue) this.#inMicrotask(() => timer && clear(timer))
      isDue = false
    }
  }

  #inMicrotask(action: () => void): void {
    promiseThen(resolved, () => this.#attempt(action), this.onFault)
  }

  /** What escaped would be the program's uncaught exception. */
  #attempt(action: () => void): void {
    try {
      action()
    } catch (error) {
      this.onFault(error)
    }
  }
}
