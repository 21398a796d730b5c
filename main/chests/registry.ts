import { KeyNotFoundError, noSuchChest } from '../../shared/chests/errors'
import { chestPrefix, idSource } from '../../shared/chests/names'
import { builtInChests, type ChestRecord } from '../../shared/chests/records'
import type { Keeping } from '../../shared/chests/wire'
import type { PackedPreview } from '../../shared/values/packed-preview'
import type { ChestChange, Entry } from './api'

/** Where a value lives, or lived until it was collected. */
export interface Home {
  target: string
  holding: number
}

export interface KeptEntry extends Entry {
  home: Home | undefined
  /** The key that its own process used, where another process had that key first. */
  usedKey: string | undefined
  /** The value as it looked when it was last shown. */
  lastPreview: PackedPreview | undefined
}

export interface Place {
  chest: string
  key: string
  usedKey?: string | undefined
  /** Without one, the entry comes last. */
  order?: number | undefined
}

type Arrival = { cause: 'stored' | 'saved' | 'returned' } | { cause: 'copied'; source: KeptEntry }

/** `kept`: Undo needs a value kept differently. `noted`: an entry changed in nothing that a replica knows. */
export type RegistryChange =
  | ChestChange
  | { type: 'kept'; home: Home }
  | { type: 'noted'; entry: KeptEntry }
  | { type: 'counted' }
  | { type: 'copied' }

/** All chests and entries, with their indexes. It checks no rule: its callers give it free names and keys. */
export class Registry {
  readonly chests = new Map<string, ChestRecord>()
  readonly names = new Map<string, ChestRecord>()
  readonly entries = new Map<string, KeptEntry>()
  /** Removed entries that Undo can bring back. */
  readonly removed = new Map<string, { entry: KeptEntry; keeping: Keeping }>()
  readonly chestCounters = { strong: 0, weak: 0 }
  readonly newId = idSource()
  private readonly keys = new Map<string, Map<string, KeptEntry>>()
  private readonly ordered = new Map<string, KeptEntry[]>()
  /** By target and holding; removed entries included. */
  private readonly homes = new Map<string, Map<number, KeptEntry[]>>()
  private readonly listeners = new Set<(change: RegistryChange) => void>()
  private lastOrder = 0

  constructor() {
    for (const chest of builtInChests) this.addChest({ ...chest, memoryOnly: false, counter: 0 })
  }

  onChange(listener: (change: RegistryChange) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  announce(change: RegistryChange): void {
    for (const listener of this.listeners) listener(change)
  }

  chest(id: string): ChestRecord {
    const chest = this.chests.get(id)
    if (!chest) throw new KeyNotFoundError('That chest was deleted.')
    return chest
  }

  named(name: string): ChestRecord {
    const chest = this.names.get(name)
    if (!chest) throw noSuchChest(name)
    return chest
  }

  entry(id: string): KeptEntry {
    const entry = this.entries.get(id)
    if (!entry) throw new KeyNotFoundError('That entry was removed from its chest.')
    return entry
  }

  keysOf(chest: string): ReadonlyMap<string, KeptEntry> {
    return this.keys.get(chest) ?? new Map()
  }

  /** The same array for as long as the chest does not change. */
  entriesOf(chest: string): readonly KeptEntry[] {
    const ordered =
      this.ordered.get(chest) ?? [...this.keysOf(chest).values()].sort((a, b) => a.order - b.order)
    if (this.chests.has(chest)) this.ordered.set(chest, ordered)
    return ordered
  }

  entriesAt({ target, holding }: Home): readonly KeptEntry[] {
    return this.homes.get(target)?.get(holding) ?? []
  }

  entriesIn(target: string): KeptEntry[] {
    return [...(this.homes.get(target)?.values() ?? [])].flat()
  }

  /** The entry under which a chest has this very value. */
  holderOf(chest: string, home: Home): KeptEntry | undefined {
    return this.entriesAt(home).find((entry) => entry.chest === chest && this.entries.get(entry.id) === entry)
  }

  keepingOf(home: Home): Keeping {
    const wishes = this.entriesAt(home).map(({ id }) => this.removed.get(id)?.keeping)
    return (['strongly', 'weakly'] as const).find((how) => wishes.includes(how)) ?? 'not'
  }

  addChest(chest: ChestRecord): ChestRecord {
    this.chests.set(chest.id, chest)
    this.names.set(chest.name, chest)
    this.keys.set(chest.id, new Map())
    this.announce({ type: 'chestChanged', chest })
    return chest
  }

  changeChest(
    chest: ChestRecord,
    facts: Partial<Pick<ChestRecord, 'name' | 'memoryOnly' | 'counter'>>,
  ): void {
    this.names.delete(chest.name)
    Object.assign(chest, facts)
    this.names.set(chest.name, chest)
    this.announce({ type: 'chestChanged', chest })
  }

  /** It must be empty. */
  dropChest(chest: ChestRecord): void {
    this.chests.delete(chest.id)
    this.names.delete(chest.name)
    this.keys.delete(chest.id)
    this.ordered.delete(chest.id)
    this.announce({ type: 'chestRemoved', chest })
  }

  countChests(weak: boolean, counter: number): void {
    const kind = weak ? 'weak' : 'strong'
    if (counter <= this.chestCounters[kind]) return
    this.chestCounters[kind] = counter
    this.announce({ type: 'counted' })
  }

  /** Keeps a restored `Chest_7` from being given out again after it is deleted. */
  countName({ name, weak }: ChestRecord): void {
    const number = name.startsWith(chestPrefix(weak)) ? name.slice(chestPrefix(weak).length) : ''
    if (/^\d{1,9}$/.test(number)) this.countChests(weak, Number(number))
  }

  add(entry: KeptEntry, place: Place, arrival: Arrival): KeptEntry {
    const wasRemoved = this.removed.delete(entry.id)
    if (!wasRemoved) this.house(entry)
    this.entries.set(entry.id, entry)
    this.seat(entry, place)
    this.announce({ type: 'added', entry, ...arrival })
    if (wasRemoved && entry.home) this.announce({ type: 'kept', home: entry.home })
    return entry
  }

  move(entry: KeptEntry, place: Place): void {
    const formerChest = entry.chest
    this.unseat(entry)
    this.seat(entry, place)
    this.announce({ type: 'changed', entry, formerChest })
  }

  /** For Undo, the value can be kept until `forget`. */
  remove(entry: KeptEntry, forUndo = false): void {
    this.unseat(entry)
    this.entries.delete(entry.id)
    this.removed.set(entry.id, { entry, keeping: this.chest(entry.chest).weak ? 'weakly' : 'strongly' })
    this.announce({ type: 'removed', entry })
    if (!forUndo) this.drop(entry)
    else if (entry.home) this.announce({ type: 'kept', home: entry.home })
  }

  forget(entry: KeptEntry): void {
    if (this.removed.get(entry.id)?.entry !== entry) return
    this.drop(entry)
    if (entry.home) this.announce({ type: 'kept', home: entry.home })
  }

  setLife(entry: KeptEntry, life: KeptEntry['life'], home: Home | undefined): void {
    this.evict(entry)
    entry.life = life
    entry.home = home
    if (!home) entry.usedKey = undefined
    this.house(entry)
    if (this.entries.has(entry.id)) this.announce({ type: 'changed', entry, formerChest: entry.chest })
  }

  private drop(entry: KeptEntry): void {
    this.removed.delete(entry.id)
    this.evict(entry)
    this.announce({ type: 'forgotten', entry })
  }

  private seat(entry: KeptEntry, { chest, key, usedKey, order = this.lastOrder + 1 }: Place): void {
    entry.chest = chest
    entry.key = key
    entry.usedKey = entry.home && usedKey !== key ? usedKey : undefined
    entry.order = order
    this.lastOrder = Math.max(this.lastOrder, order)
    this.keys.get(chest)?.set(key, entry)
    this.ordered.delete(chest)
  }

  private unseat(entry: KeptEntry): void {
    this.keys.get(entry.chest)?.delete(entry.key)
    this.ordered.delete(entry.chest)
  }

  private house(entry: KeptEntry): void {
    if (!entry.home) return
    const holdings = this.homes.get(entry.home.target) ?? new Map<number, KeptEntry[]>()
    this.homes.set(entry.home.target, holdings)
    holdings.set(entry.home.holding, this.entriesAt(entry.home).concat(entry))
  }

  private evict(entry: KeptEntry): void {
    if (!entry.home) return
    const holdings = this.homes.get(entry.home.target)
    const others = this.entriesAt(entry.home).filter((other) => other !== entry)
    if (others.length > 0) holdings?.set(entry.home.holding, others)
    else holdings?.delete(entry.home.holding)
    if (holdings?.size === 0) this.homes.delete(entry.home.target)
  }
}
