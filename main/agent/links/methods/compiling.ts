import type { Agent } from '../../core/agent'
import { failureOf } from '../../core/failure'
import type { LinkedFunction } from './linked-function'

interface Waiter {
  functions: readonly LinkedFunction[]
  done(failure?: string): void
}

/** Asks the workbench to compile functions: once for all that changed in a tick. */
export class Compiling {
  readonly #due = new Set<LinkedFunction>()
  /** Also keeps them alive, since a handle does not. */
  readonly #asked = new Set<LinkedFunction>()
  readonly #waiters = new Set<Waiter>()

  constructor(private readonly agent: Agent) {
    agent.onFlush(() => this.send())
  }

  /** Calls back when the functions are as their links need them, at once if they are already. */
  request(functions: readonly LinkedFunction[], done: Waiter['done']): void {
    const behind = functions.filter((linked) => this.#due.has(linked) || linked.work())
    if (behind.length === 0) {
      done()
      return
    }
    this.#waiters.add({ functions: behind, done })
    if (this.#due.size === 0) queueMicrotask(() => this.send())
    for (const linked of behind) this.#due.add(linked)
  }

  send(): void {
    for (const linked of this.#due) {
      this.#due.delete(linked)
      if (this.#asked.has(linked)) continue
      this.#asked.add(linked)
      this.agent
        .ask('links.compile', { handle: this.agent.handles.handleOf(linked.original, 'links') })
        .catch((error) => this.finished(linked, failureOf(error).message))
    }
  }

  finished(linked: LinkedFunction, failure?: string): void {
    this.#asked.delete(linked)
    const isBehind = new Map<LinkedFunction, boolean>()
    const behind = (other: LinkedFunction): boolean => {
      if (!isBehind.has(other)) isBehind.set(other, other.work() !== undefined)
      return isBehind.get(other) === true
    }
    for (const waiter of [...this.#waiters]) {
      if (!waiter.functions.includes(linked) || (failure === undefined && waiter.functions.some(behind)))
        continue
      this.#waiters.delete(waiter)
      waiter.done(failure)
    }
    if (failure === undefined && linked.work()) this.#due.add(linked)
    this.send()
  }
}
