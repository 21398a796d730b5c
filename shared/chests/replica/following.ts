import { freeName } from '../names'
import { isBuiltIn } from '../records'
import type { ChestUpdate, EntryUpdate, Update, UpdateBatch } from '../wire'
import { isCollected } from './holdings'
import type { Link } from './link'
import { nameOf } from './name-table'
import type { Replica } from './replica'
import { type Holding, isOwn, type LocalEntry } from './state'

/** Brings a replica in line with one batch of the registry's updates. */
class Following {
  /** Adjusted only at the end, because a value may lose one entry and gain another. */
  private readonly touched = new Set<Holding | undefined>()

  constructor(
    private readonly replica: Replica,
    private readonly link: Link,
  ) {}

  follow(updates: Update[]): void {
    const current = updates.filter((update) => !this.isOutOfDate(update))
    // Entries may trade keys and values, so all of them make room before any arrives.
    for (const update of current) {
      const entry =
        update.op === 'entry' || update.op === 'remove' ? this.replica.entries.get(update.id) : undefined
      if (entry) this.vacate(entry)
    }
    for (const update of current) this.apply(update)
    for (const holding of this.touched) if (holding) this.replica.holdings.adjust(holding)
  }

  private isOutOfDate(update: Update): boolean {
    return (update.op === 'entry' || update.op === 'remove') && this.link.isUnseen(update.id)
  }

  private vacate(entry: LocalEntry): void {
    if (isOwn(entry)) this.touched.add(this.replica.setHolding(entry, undefined))
    entry.chest.keys.set(entry)
    this.replica.subscriptions.announce('updated', entry.chest)
  }

  private apply(update: Update): void {
    const { replica } = this
    switch (update.op) {
      case 'chest':
        this.followChest(update)
        return
      case 'entry':
        this.followEntry(update)
        return
      case 'merge':
        this.merge(update.id, update.into)
        return
      case 'delete':
        this.delete(update.id)
        return
      case 'remove':
        this.drop(replica.entries.get(update.id))
        return
      case 'countChests': {
        const kind = update.weak ? 'weak' : 'strong'
        replica.chestCounters[kind] = Math.max(replica.chestCounters[kind], update.counter)
        return
      }
      case 'keep':
      case 'release': {
        const holding = replica.holdings.withId(update.holding)
        if (!holding) return
        if (update.op === 'keep') holding.keeping = update.how
        else holding.reservations--
        this.touched.add(holding)
      }
    }
  }

  private followChest({ id, name, usedName, weak, counter }: ChestUpdate): void {
    const { replica } = this
    const known = this.replica.chestsById.get(id)
    if (known) known.counter = Math.max(known.counter, counter)
    if (this.link.isUnseen(id)) return
    const chest = known ?? replica.addChest(id, weak)
    const former = nameOf(chest)
    const keepsName = chest.usedName === name || chest.usedName === usedName
    replica.nameChest(chest, keepsName ? chest.usedName : undefined, name)
    if (!known) chest.counter = counter
    if (former !== nameOf(chest)) replica.subscriptions.announce(known ? 'updated' : 'created', chest)
  }

  private followEntry(update: EntryUpdate): void {
    const { replica } = this
    const chest = this.replica.chestsById.get(update.chest)
    const holding = update.holding === undefined ? undefined : replica.holdings.withId(update.holding)
    const known = replica.entries.get(update.id)
    if (!chest || (update.holding !== undefined && !holding)) {
      // This process deleted the chest, or let the value go, while the update was on its way.
      this.drop(known)
      this.link.report({ op: chest ? 'remove' : 'missed', id: update.id })
      return
    }
    const entry = known ?? replica.addEntry(update.id, chest)
    replica.moveEntry(entry, chest)
    entry.state = update.state
    if (holding) this.seat(entry, holding, update.usedKey ?? update.key, update.key)
    else chest.keys.set(entry, undefined, update.key)
    replica.subscriptions.announce('updated', chest)
  }

  /** Gives an entry of this process its value and key, yielding to what the program did meanwhile. */
  private seat(entry: LocalEntry, holding: Holding, key: string, listedKey: string | undefined): void {
    const { chest } = entry
    this.touched.add(holding)
    if (holding.entries.some((other) => other !== entry && other.chest === chest && isOwn(other))) {
      this.drop(entry)
      this.link.report({ op: 'remove', id: entry.id })
      return
    }
    this.touched.add(this.replica.setHolding(entry, holding))
    if (!chest.keys.used.has(key)) chest.keys.set(entry, key, listedKey === key ? undefined : listedKey)
    else {
      chest.keys.set(entry, freeName(key, chest.keys))
      this.link.reportEntry(entry, holding)
    }
    if (!chest.weak && isCollected(holding)) this.replica.noteCollected(holding)
  }

  private drop(entry: LocalEntry | undefined): void {
    if (entry) this.touched.add(this.replica.dropEntry(entry))
  }

  private delete(id: string): void {
    const chest = this.replica.chestsById.get(id)
    if (!chest || isBuiltIn(id)) return
    for (const entry of chest.entries) {
      this.link.report({ op: isOwn(entry) ? 'remove' : 'missed', id: entry.id })
      this.drop(entry)
    }
    this.replica.dropChest(chest)
    this.replica.subscriptions.announce('removed', chest)
  }

  /** The chest that the program made takes the other one's id and entries, so that its own keys stay. */
  private merge(id: string, into: string): void {
    const { replica } = this
    const made = this.replica.chestsById.get(id)
    const other = this.replica.chestsById.get(into)
    this.link.redirect(id, into)
    if (!made) return
    if (other) replica.dropChest(other)
    replica.chestsById.delete(id)
    made.id = into
    replica.chestsById.set(into, made)
    if (!other) return
    made.counter = Math.max(made.counter, other.counter)
    made.faces = isBuiltIn(into) ? [...other.faces, ...made.faces] : [...made.faces, ...other.faces]
    replica.nameChest(made, made.usedName, made.listedName)
    for (const entry of other.entries) {
      const { usedName, listedName, holding } = entry
      replica.moveEntry(entry, made)
      if (usedName !== undefined && holding) this.seat(entry, holding, usedName, listedName)
      else made.keys.set(entry, undefined, listedName)
    }
  }
}

/** Says whether the updates are applied. If not, they interrupted a change, and will be as it ends. */
export function followRegistry(replica: Replica, link: Link, { seen, updates }: UpdateBatch): boolean {
  return replica.turns.interrupt(() => {
    if (replica.link !== link) return
    link.acknowledge(seen)
    new Following(replica, link).follow(updates)
    link.flush()
  })
}
