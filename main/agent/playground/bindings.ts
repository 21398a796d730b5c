import type { Handles } from '../values/handles'

/** What the playground has declared, and what was loaded from chests. */
export class Bindings {
  readonly #byName = new Map<string, { value: unknown; fromChest: boolean }>()
  readonly #changed = new Set<string>()

  constructor(private readonly handles: Handles) {}

  has(name: string): boolean {
    return this.#byName.has(name)
  }

  get(name: string): unknown {
    return this.#byName.get(name)?.value
  }

  set(name: string, value: unknown, fromChest = false): void {
    this.#byName.set(name, { value, fromChest })
    this.#changed.add(name)
  }

  delete(name: string): void {
    this.#byName.delete(name)
    this.#changed.add(name)
  }

  clear(): void {
    this.#byName.clear()
  }

  list(): { name: string; value: unknown; fromChest: boolean }[] {
    return [...this.#byName].map(([name, binding]) => ({ name, ...binding }))
  }

  /** Makes each binding an owner, so that a leak test can name it. Too slow to do at every write in a loop. */
  registerAsOwners(): void {
    for (const name of this.#changed) {
      this.handles.release(`binding:${name}`)
      if (this.has(name)) this.handles.hold(`binding:${name}`, this.get(name))
    }
    this.#changed.clear()
  }
}
