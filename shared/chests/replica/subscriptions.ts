import type { Chest, ChestEvent, ChestListener } from '../public-types'
import type { LocalChest } from './state'

/** Events wait until a change is whole, so that a listener may use chests, and may throw. */
export class Subscriptions {
  private readonly ofStrong = new Set<ChestListener>()
  private readonly ofWeak = new Set<ChestListener>()
  private waiting: { type: ChestEvent['type']; chest: LocalChest }[] = []

  constructor(
    private readonly faceOf: (chest: LocalChest) => Chest,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get areWaiting(): boolean {
    return this.waiting.length > 0
  }

  listeners(weak: boolean): Set<ChestListener> {
    return weak ? this.ofWeak : this.ofStrong
  }

  announce(type: ChestEvent['type'], chest: LocalChest): void {
    if (this.listeners(chest.weak).size === 0) return
    const last = this.waiting.at(-1)
    if (last?.chest === chest && last.type === 'updated') last.type = type
    else this.waiting.push({ type, chest })
  }

  deliver(): void {
    if (!this.areWaiting) return
    const events = this.waiting
    this.waiting = []
    for (const { type, chest } of events) {
      const listeners = this.listeners(chest.weak)
      for (const listener of [...listeners]) {
        if (listeners.has(listener)) this.call(listener, { type, chest: this.faceOf(chest) })
      }
    }
  }

  private call(listener: ChestListener, event: ChestEvent): void {
    try {
      const result = listener(event)
      if (typeof result === 'object' && result !== null) Promise.resolve(result).catch(this.onFailure)
    } catch (error) {
      this.onFailure(error)
    }
  }
}
