import type { Owner } from '../../../shared/values/value'
import type { Agent } from '../core/agent'

/** State that a window keeps in the agent, and that goes when the window does. */
export class Owned<Key, State> {
  readonly #byOwner = new Map<Owner, Map<Key, State>>()

  constructor(agent: Agent) {
    agent.handles.onRelease((owner) => this.#byOwner.delete(owner))
  }

  of(owner: Owner): Map<Key, State> {
    const states = this.#byOwner.get(owner) ?? new Map()
    this.#byOwner.set(owner, states)
    return states
  }

  hasOwner(owner: Owner): boolean {
    return this.#byOwner.has(owner)
  }

  has(owner: Owner, key: Key): boolean {
    return this.#byOwner.get(owner)?.has(key) === true
  }

  delete(owner: Owner, key: Key): void {
    this.#byOwner.get(owner)?.delete(key)
  }

  all(): State[] {
    return [...this.#byOwner.values()].flatMap((states) => [...states.values()])
  }
}
