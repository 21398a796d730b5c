import { chestLimits } from '../../shared/chests/limits'
import { freeName, numbered } from '../../shared/chests/names'
import { type ChestRecord, clipboardId, isBuiltIn } from '../../shared/chests/records'
import type { Report, ReportBatch } from '../../shared/chests/wire'
import { liveEntry, type Origin } from './lives'
import type { Outbox } from './outbox'
import type { KeptEntry, Registry } from './registry'

type ReportOf<Op extends Report['op']> = Extract<Report, { op: Op }>

/**
 * Follows what one process did. Its calls have already returned, so nothing is refused: where another process
 * or the tree came first, both are kept, and the outbox tells the process what it must know.
 */
export class Inbox {
  /** The last batch that was applied. */
  seen = 0
  /** Chests that the process made under a name that the registry had, by the id that it gave them. */
  private readonly merged = new Map<string, string>()
  private readonly unlisted = new Set<string>()
  private isOverLimit = false

  constructor(
    private readonly registry: Registry,
    private readonly outbox: Outbox,
    private readonly origin: Origin,
    private readonly warn: (message: string) => void,
  ) {}

  receive({ batch, reports }: ReportBatch): void {
    for (const report of reports) this.apply(report)
    this.seen = batch
  }

  private apply(report: Report): void {
    const { registry } = this
    switch (report.op) {
      case 'create':
        this.create(report)
        return
      case 'rename':
        this.rename(report)
        return
      case 'delete':
        this.delete(report.id)
        return
      case 'countKeys': {
        const chest = registry.chests.get(this.merged.get(report.id) ?? report.id)
        if (chest && report.counter > chest.counter) registry.changeChest(chest, { counter: report.counter })
        return
      }
      case 'countChests':
        registry.countChests(report.weak, report.counter)
        return
      case 'put':
        this.put(report)
        return
      case 'rekey':
        this.rekey(report)
        return
      case 'remove': {
        const entry = registry.entries.get(report.id)
        if (entry) registry.remove(entry)
        this.outbox.entries.delete(report.id)
        return
      }
      case 'missed':
        this.outbox.entries.add(report.id)
        return
      case 'collected':
        for (const entry of registry.entriesAt({ target: this.origin.target, holding: report.holding }))
          if (entry.life.state === 'live') registry.setLife(entry, { state: 'collected' }, entry.home)
    }
  }

  /** The process is told of the chest again, whatever happens to it: it passed over what came meanwhile. */
  private chestToChange(reportedId: string): ChestRecord | undefined {
    const id = this.merged.get(reportedId) ?? reportedId
    if (!this.unlisted.has(id)) this.outbox.chests.add(id)
    return this.registry.chests.get(id)
  }

  private create({ id, name, weak }: ReportOf<'create'>): void {
    const { registry, outbox } = this
    const namesake = registry.names.get(name)
    if (registry.chests.has(id)) outbox.chests.add(id)
    else if (namesake?.weak === weak && namesake.id !== clipboardId) {
      this.merged.set(id, namesake.id)
      outbox.merge(id, namesake.id)
      outbox.chests.add(namesake.id)
    } else if (registry.chests.size >= chestLimits.chests) {
      if (this.unlisted.size < chestLimits.entries) this.unlisted.add(id)
      this.warnOfLimit(`${chestLimits.chests} chests`)
    } else registry.addChest({ id, name: this.listedName(id, name), weak, memoryOnly: false, counter: 0 })
  }

  private rename({ id, name }: ReportOf<'rename'>): void {
    const chest = this.chestToChange(id)
    if (chest && chest.name !== name)
      this.registry.changeChest(chest, { name: this.listedName(chest.id, name) })
  }

  private listedName(id: string, used: string): string {
    const listed = freeName(used, this.registry.names)
    if (listed === used) this.outbox.usedNames.delete(id)
    else this.outbox.usedNames.set(id, { used, listed })
    return listed
  }

  private delete(id: string): void {
    const chest = this.chestToChange(id)
    if (!chest || isBuiltIn(chest.id)) return
    for (const entry of this.registry.entriesOf(chest.id)) this.registry.remove(entry)
    this.registry.dropChest(chest)
  }

  private put(report: ReportOf<'put'>): void {
    const { registry, outbox } = this
    const { id } = report
    const chest = registry.chests.get(this.merged.get(report.chest) ?? report.chest)
    const present = registry.entries.get(id)
    const known = present ?? registry.removed.get(id)?.entry
    if (this.unlisted.has(report.chest)) return
    if (!chest || (known?.home && known.home.target !== this.origin.target)) {
      outbox.entries.add(id)
      return
    }
    if (!present && registry.entries.size >= chestLimits.entries) {
      this.warnOfLimit(`${chestLimits.entries} entries`)
      return
    }
    if (chest.id === clipboardId)
      for (const other of registry.entriesOf(chest.id)) if (other !== present) registry.remove(other)

    const key = this.makeRoom(chest, report.key, present)
    const place = { chest: chest.id, key, usedKey: report.key, order: known?.order }
    if (known && !known.home) {
      // The workbench has come back to a process that it had left.
      const { life, home } = liveEntry(id, this.origin, report)
      registry.setLife(known, life, home)
    }
    if (present) registry.move(present, place)
    else if (known) registry.add(known, place, { cause: 'returned' })
    else registry.add(liveEntry(id, this.origin, report), place, { cause: 'stored' })
    if (key === report.key) outbox.entries.delete(id)
  }

  /** An entry of an ended run moves aside. One of a live process stays, and the newcomer gets a suffix. */
  private makeRoom(chest: ChestRecord, key: string, newcomer: KeptEntry | undefined): string {
    const keys = this.registry.keysOf(chest.id)
    const holder = keys.get(key)
    if (!holder || holder === newcomer) return key
    if (holder.home) return freeName(key, keys)
    const aside = numbered(`${key}_run`, 0, keys).name
    this.registry.move(holder, { chest: chest.id, key: aside, order: holder.order })
    return key
  }

  private rekey({ id, key }: ReportOf<'rekey'>): void {
    const entry = this.registry.entries.get(id)
    this.outbox.entries.add(id)
    if (!entry || entry.key === key) return
    const { chest, order } = entry
    this.registry.move(entry, { chest, key: freeName(key, this.registry.keysOf(chest)), order })
  }

  private warnOfLimit(limit: string): void {
    if (!this.isOverLimit)
      this.warn(
        `The tree lists at most ${limit}. What ${this.origin.title} stores beyond that stays in it, unlisted.`,
      )
    this.isOverLimit = true
  }
}
