/** The listeners of one event. */
export class Listeners<Args extends unknown[], Result = void> {
  readonly #listeners = new Set<(...args: Args) => Result>()

  /** Returns a function that removes the listener again. */
  readonly add = (listener: (...args: Args) => Result): (() => void) => {
    this.#listeners.add(listener)
    return () => {
      this.#listeners.delete(listener)
    }
  }

  /** Calls them all in order. One that throws or rejects is reported, and does not stop the rest. */
  notify(onError: (error: unknown) => void, ...args: Args): void {
    for (const listener of [...this.#listeners]) {
      try {
        const result = listener(...args)
        if (result instanceof Promise) result.catch(onError)
      } catch (error) {
        onError(error)
      }
    }
  }

  /** As `notify`, but each is awaited before the next starts. */
  async notifyInTurn(onError: (error: unknown) => void, ...args: Args): Promise<void> {
    for (const listener of [...this.#listeners]) {
      try {
        await listener(...args)
      } catch (error) {
        onError(error)
      }
    }
  }
}
