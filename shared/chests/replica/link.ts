import { chestLimits } from '../limits'
import type { Report, ReportBatch, ValueSummary } from '../wire'
import { heldValue } from './holdings'
import { nameOf } from './name-table'
import type { Holding, LocalEntry } from './state'

/** What an attached workbench does for the chests of a process. */
export interface Attachment {
  summarize(value: unknown): Omit<ValueSummary, 'holding' | 'isCopy'>
  send(batch: ReportBatch): void
  /** Milliseconds, by a clock that the program cannot replace. */
  now(): number
  stored(entry: LocalEntry, value: unknown): void
  /** Resolves once the entry has a copy in this process. Gives nothing if the copy that is here will do. */
  fetch(entry: LocalEntry): Promise<void> | undefined
  inspect(value: unknown, entry: LocalEntry): void
  warn(message: string): void
}

/** Sends a process's changes in batches, and knows which of them the registry has yet to see. */
export class Link {
  private waiting: Report[] = []
  private waitingCharacters = 0
  private sent = 0
  private sentAt = Number.NEGATIVE_INFINITY
  private readonly counters = new Map<string, Report>()
  /** Ids, oldest first, each with the batch of its latest change. */
  private readonly unseen = new Map<string, number>()

  constructor(readonly attachment: Attachment) {}

  report(report: Report): void {
    if ('id' in report) {
      this.unseen.delete(report.id)
      this.unseen.set(report.id, this.sent + 1)
    }
    this.enqueue(report)
  }

  reportEntry(entry: LocalEntry, holding: Holding): void {
    const { id, chest } = entry
    this.report({ op: 'put', id, chest: chest.id, key: nameOf(entry), ...this.summarize(holding) })
  }

  /** Only the last value of a counter in each batch is sent. */
  reportCounter(counter: string, report: Report): void {
    this.counters.set(counter, report)
  }

  summarize(holding: Holding): ValueSummary {
    const { kind, text, marks } = this.attachment.summarize(heldValue(holding))
    return { holding: holding.id, kind, text, marks, isCopy: holding.isCopy || undefined }
  }

  /** An update about such a chest or entry is out of date: the registry will follow this process instead. */
  isUnseen(id: string): boolean {
    return this.unseen.has(id)
  }

  /** The changes of `id` now count as those of `into`. */
  redirect(id: string, into: string): void {
    if (!this.unseen.has(id)) return
    this.unseen.delete(into)
    this.unseen.set(into, this.sent + (this.waiting.length > 0 ? 1 : 0))
  }

  acknowledge(seen: number): void {
    for (const [id, batch] of this.unseen) {
      if (batch > seen) break
      this.unseen.delete(id)
    }
  }

  /**
   * The first change after a quiet spell goes at once. The registry answers each batch a little later, which
   * flushes what came since. So no timer is needed, and it works in a program that is busy or paused.
   */
  flushIfDue(): void {
    if (this.attachment.now() - this.sentAt >= chestLimits.batchDelay) this.flush()
  }

  flush(): void {
    const counters = [...this.counters.values()]
    this.counters.clear()
    for (const report of counters) this.enqueue(report)
    this.send()
  }

  private enqueue(report: Report): void {
    this.waiting.push(report)
    if ('key' in report) this.waitingCharacters += report.key.length
    else if ('name' in report) this.waitingCharacters += report.name.length
    if (
      this.waiting.length >= chestLimits.batchChanges ||
      this.waitingCharacters > chestLimits.batchCharacters
    )
      this.send()
  }

  private send(): void {
    if (this.waiting.length === 0) return
    // Before the sending, so that the quiet spell is over by the time the registry answers.
    this.sentAt = this.attachment.now()
    this.attachment.send({ batch: this.sent + 1, reports: this.waiting })
    this.waiting = []
    this.waitingCharacters = 0
    this.sent++
  }
}
