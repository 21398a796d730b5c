import { setTimeout as delay } from 'node:timers/promises'
import { chestLimits } from '../../shared/chests/limits'
import type { Target } from '../targets/target'
import { Inbox } from './inbox'
import { Outbox } from './outbox'
import type { Registry } from './registry'

/** Milliseconds between asking whether an interrupted `Chest` call has ended. */
const catchUpDelay = 10

function isTimeout(error: unknown): boolean {
  return error instanceof Error && error.name === 'TargetTimeoutError'
}

export interface SessionSurroundings {
  isPaused(): boolean
  /** What the target's values are tagged with may have changed. */
  onStale(): void
  warn(message: string): void
}

/** Keeps one target's replica and the registry in step. */
export class Session {
  readonly outbox: Outbox
  /** The entries of which it was given a copy, each with the state that the entry had then and what the copy lacks. */
  readonly copies = new Map<string, { state: 'live' | 'saved'; notes: string[] }>()
  private readonly inbox: Inbox
  private readonly stopListening: () => void
  private timer: NodeJS.Timeout | undefined
  private running: Promise<void> = Promise.resolve()
  private queued: Promise<void> | undefined
  /** A message must go, even one without updates. */
  private isDue = false
  private reportedAt = 0

  /** A target that does not answer is no fault of chests, and its tab says so. */
  readonly fault = (error: unknown): void => {
    if (!isTimeout(error)) this.target.fault(error)
  }

  constructor(
    readonly target: Target,
    registry: Registry,
    private readonly surroundings: SessionSurroundings,
  ) {
    const origin = { target: target.id, title: target.info.title }
    this.outbox = new Outbox(registry, target.id)
    this.inbox = new Inbox(registry, this.outbox, origin, surroundings.warn)
    this.stopListening = registry.onChange((change) => {
      if (change.type === 'forgotten') this.copies.delete(change.entry.id)
      if (this.outbox.note(change)) this.schedule()
    })
    target.agent.on('chests.reported', (batch) => {
      this.inbox.receive(batch)
      this.reportedAt = performance.now()
      this.schedule()
    })
    target.agent.on('chests.released', surroundings.onStale)
    target.agent.on('chests.warned', ({ message }) => target.say(message))
  }

  /** Resolves once the target knows all that the registry knows now. It never rejects. */
  sync(): Promise<void> {
    this.queued ??= this.running.then(() => {
      this.queued = undefined
      return this.sendAll().catch((error) => {
        this.fault(error)
        // What was sent waits for a hung target in its socket. The rest must follow it.
        if (isTimeout(error) && !this.outbox.isEmpty) this.schedule()
      })
    })
    this.running = this.queued
    return this.queued
  }

  /** Waits until work that interrupted a `Chest` call is done. */
  async caughtUp(isDone: boolean): Promise<void> {
    for (let done = isDone; !done; ) {
      await delay(catchUpDelay)
      done = await this.target.agent.call('chests.catchUp', { paused: this.surroundings.isPaused() })
    }
  }

  close(): void {
    clearTimeout(this.timer)
    this.stopListening()
  }

  /** A message also has the agent send what it has gathered, so one must come after each batch's delay is over. */
  private schedule(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined
      this.isDue = true
      void this.sync()
      if (performance.now() - this.reportedAt < chestLimits.batchDelay) this.schedule()
    }, chestLimits.batchDelay + catchUpDelay)
  }

  private async sendAll(): Promise<void> {
    if (this.outbox.isEmpty && !this.isDue) return
    this.isDue = false
    do {
      const batch = {
        seen: this.inbox.seen,
        updates: this.outbox.take(),
        paused: this.surroundings.isPaused(),
      }
      await this.caughtUp(await this.target.agent.call('chests.update', batch))
    } while (this.outbox.wasCutShort)
    this.surroundings.onStale()
  }
}
