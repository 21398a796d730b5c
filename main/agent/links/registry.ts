import { WorkbenchError } from '../../../shared/failure'
import { linkLimits } from '../../../shared/links/limits'
import type { Agent } from '../core/agent'
import type { CancelTimer } from '../core/timers'
import { clipped } from '../values/text'
import { LinkRecord, type Observer } from './link-record'
import { forgetActivations } from './runtime/firing'

/** This target's links. It tells the workbench what changed, in batches, and nothing while nothing does. */
export class Registry implements Observer {
  readonly #records = new Map<string, LinkRecord>()
  readonly #changed = new Set<LinkRecord>()
  /** The hit counts that the workbench has. */
  readonly #reported = new Map<LinkRecord, number>()
  #lines: string[] = []
  #linesLeftOut = 0
  #cancelTimer: CancelTimer | undefined

  constructor(private readonly agent: Agent) {
    agent.onFlush(() => this.send())
    agent.onDispose(() => {
      this.removeAll()
      this.#cancelTimer?.()
    })
  }

  create(id: string, kind: LinkRecord['kind'], detail: string, enabled: boolean): LinkRecord {
    const record = new LinkRecord(id, kind, detail, enabled, this)
    this.#records.set(id, record)
    return record
  }

  find(id: string): LinkRecord | undefined {
    return this.#records.get(id)
  }

  get(id: string): LinkRecord {
    const record = this.find(id)
    if (!record) throw new WorkbenchError('LinkNotFoundError', 'This link has been removed.')
    return record
  }

  remove(record: LinkRecord): void {
    record.discard()
    if (this.#records.get(record.id) === record) this.#records.delete(record.id)
    this.changed(record)
  }

  removeAll(): void {
    for (const record of [...this.#records.values()]) this.remove(record)
  }

  changed(record: LinkRecord): void {
    if (record.kind !== 'hidden') this.#changed.add(record)
    this.wake()
  }

  report(message: string): void {
    this.agent.emit('core.problem', { message: clipped(message, 5000) })
  }

  /** The line is built only if it will be shown. */
  log(line: () => string): void {
    if (this.#lines.length < linkLimits.logLinesPerReport) this.#lines.push(clipped(line(), 2000))
    else this.#linesLeftOut++
  }

  wake(): void {
    if (this.agent.disposed) return
    this.#cancelTimer ??= this.agent.timers.after(linkLimits.reportInterval, () => {
      this.#cancelTimer = undefined
      forgetActivations()
      this.send()
    })
  }

  send(): void {
    const removed: string[] = []
    const changed: LinkRecord[] = []
    for (const record of this.#changed) {
      if (this.#records.get(record.id) !== record && this.#reported.delete(record)) removed.push(record.id)
    }
    for (const record of this.#changed) {
      const hasRoom = this.#reported.has(record) || this.#reported.size < linkLimits.listedLinks
      if (this.#records.get(record.id) !== record || !hasRoom) continue
      changed.push(record)
      this.#reported.set(record, record.hits)
    }
    this.#changed.clear()

    const hits: [string, number][] = []
    for (const [record, reported] of this.#reported) {
      if (record.hits === reported) continue
      hits.push([record.id, record.hits])
      this.#reported.set(record, record.hits)
    }
    const lines = this.#lines
    if (this.#linesLeftOut > 0) lines.push(`… and ${this.#linesLeftOut} more lines from links`)
    this.#lines = []
    this.#linesLeftOut = 0
    if (removed.length + changed.length + hits.length + lines.length > 0)
      this.agent.emit('links.report', {
        changed: changed.map((record) => record.toReport()),
        removed,
        hits,
        lines,
      })
  }
}
