import { keyTaken, nameTaken, quoted } from '../../shared/chests/errors'
import { chestLimits } from '../../shared/chests/limits'
import { checkedKey, checkedName, chestPrefix, freeName, numbered } from '../../shared/chests/names'
import type { ChestKey } from '../../shared/chests/public-types'
import { type ChestRecord, clipboardId, isBuiltIn } from '../../shared/chests/records'
import type { Destination, Placement } from '../../shared/contract/chests'
import { WorkbenchError } from '../../shared/failure'
import { type Action, History, perform } from './history'
import { cannotBeWeak } from './lives'
import type { KeptEntry, Registry } from './registry'

type Inverses = (Action | undefined)[]

/** A value from the window, as an entry that is not in a chest yet. */
export interface Newcomer {
  entry: KeptEntry
  key: ChestKey | undefined
}

function nameAll(entries: readonly { key: string }[]): string {
  return entries.length === 1 && entries[0] ? quoted(entries[0].key) : `${entries.length} entries`
}

/** Last first, so that Undo gives a program its entries back in their order. */
function removalsOf(entries: readonly KeptEntry[]): Action[] {
  return entries.map((entry): Action => ({ do: 'remove', entry })).reverse()
}

function snapshotIdOf({ life, snapshot }: KeptEntry): string | undefined {
  return life.state === 'saved' && snapshot?.state === 'taken' ? snapshot.id : undefined
}

/** What a person does to chests. Each is one step of Undo, and checks all that it can before it changes anything. */
export class Edits {
  readonly history: History

  constructor(private readonly registry: Registry) {
    this.history = new History(registry)
  }

  create(name: ChestKey | undefined, weak: boolean): ChestRecord {
    const chest = this.planChest({ create: { name, weak } })
    this.history.record(`Create ${quoted(chest.name)}`, [this.open(chest)])
    return chest
  }

  rename(chest: ChestRecord, given: ChestKey): void {
    const name = checkedName(given, () => chest.name)
    if (name === chest.name) return
    if (this.registry.names.has(name)) throw nameTaken(name, freeName(name, this.registry.names))
    this.record(`Rename ${quoted(chest.name)}`, [{ do: 'nameChest', chest, name }])
  }

  empty(chest: ChestRecord): void {
    this.record(`Empty ${quoted(chest.name)}`, this.removalsIn(chest))
  }

  renameEntry(entry: KeptEntry, given: ChestKey): void {
    const chest = this.registry.chest(entry.chest)
    const key = checkedKey(given, chest.name, () => entry.key)
    if (key === entry.key) return
    this.requireFree(chest, key)
    this.record(`Rename ${quoted(entry.key)}`, [
      { do: 'move', entry, to: { chest: chest.id, key, order: entry.order } },
    ])
  }

  remove(entries: KeptEntry[], chests: ChestRecord[] = []): void {
    const builtIn = chests.find(({ id }) => isBuiltIn(id))
    if (builtIn)
      throw new WorkbenchError(
        'BuiltInChestError',
        `${quoted(builtIn.name)} cannot be deleted. It can be emptied or renamed.`,
      )
    const deleted = chests.length === 1 && chests[0] ? quoted(chests[0].name) : `${chests.length} chests`
    this.record(chests.length > 0 ? `Delete ${deleted}` : `Remove ${nameAll(entries)}`, [
      ...removalsOf(entries),
      ...chests.flatMap((chest): Action[] => [...this.removalsIn(chest), { do: 'dropChest', chest }]),
    ])
  }

  freeKey(chest: ChestRecord, wanted: string | undefined): string {
    const keys = this.registry.keysOf(chest.id)
    if (wanted?.trim()) return chest.id === clipboardId ? wanted : freeName(wanted, keys)
    return numbered(`${chest.name}_`, chest.counter, keys).name
  }

  store(newcomers: Newcomer[], destination: Destination, exact: boolean): Placement[] {
    const chest = this.planChest(destination, newcomers.length)
    const holderOf = ({ home }: KeptEntry) => home && this.registry.holderOf(chest.id, home)
    const wanted = newcomers.map(({ entry, key: given }) => {
      const key =
        given === undefined ? undefined : checkedKey(given, chest.name, () => this.freeKey(chest, undefined))
      if (exact && key !== undefined && key !== holderOf(entry)?.key) this.requireFree(chest, key)
      return { entry, key }
    })
    const inverses = [this.open(chest)]
    const placements = wanted.map(({ entry, key }) => {
      const holder = holderOf(entry)
      if (holder && (!exact || key === undefined || key === holder.key))
        return this.placement(holder, 'present')
      if (!holder) this.clearClipboard(chest, inverses)
      const place = { chest: chest.id, key: this.freeKey(chest, key), order: holder?.order }
      this.countKey(chest, place.key)
      if (holder) inverses.push(perform(this.registry, { do: 'move', entry: holder, to: place }))
      else inverses.push({ do: 'remove', entry: this.registry.add(entry, place, { cause: 'stored' }) })
      return this.placement(holder ?? entry, (key ?? place.key) === place.key ? 'placed' : 'suffixed')
    })
    this.history.record(`Store ${nameAll(placements)}`, inverses)
    return placements
  }

  transfer(entries: KeptEntry[], destination: Destination, mode: 'move' | 'copy'): Placement[] {
    const { registry } = this
    const chest = this.planChest(destination, entries.length)
    const saved = entries.find(({ life }) => life.state === 'saved')
    if (saved && chest.weak) throw cannotBeWeak(saved.key, chest.name)
    const label = `${mode === 'move' ? 'Move' : 'Copy'} ${nameAll(entries)}`
    const bySnapshot = new Map(
      (saved ? registry.entriesOf(chest.id) : []).map((entry) => [snapshotIdOf(entry), entry]),
    )
    bySnapshot.delete(undefined)

    const inverses = [this.open(chest)]
    const placements = entries.map((source) => {
      const holder = source.home
        ? registry.holderOf(chest.id, source.home)
        : bySnapshot.get(snapshotIdOf(source))
      if (source.chest === chest.id || holder) return this.placement(holder ?? source, 'present')
      this.clearClipboard(chest, inverses)
      const to = { chest: chest.id, key: this.freeKey(chest, source.key) }
      const outcome = to.key === source.key ? 'placed' : 'suffixed'
      if (mode === 'move') {
        inverses.push(perform(registry, { do: 'move', entry: source, to }))
        return this.placement(source, outcome)
      }
      const copy = { ...source, id: registry.newId(), snapshot: chest.weak ? undefined : source.snapshot }
      inverses.push({ do: 'remove', entry: registry.add(copy, to, { cause: 'copied', source }) })
      return this.placement(copy, outcome)
    })
    this.history.record(label, inverses)
    return placements
  }

  /** A chest that exists, or one that `open` can add. */
  private planChest(destination: Destination, arrivals = 0): ChestRecord {
    const { registry } = this
    if ('chest' in destination) {
      if (destination.chest === clipboardId && arrivals > 1)
        throw new WorkbenchError('ClipboardError', `The clipboard holds one value, not ${arrivals}.`)
      return registry.chest(destination.chest)
    }
    if (registry.chests.size >= chestLimits.chests)
      throw new WorkbenchError('LimitError', `The tree lists at most ${chestLimits.chests} chests.`)
    const { name: given, weak = false } = destination.create
    const generated = this.nextName(weak).name
    const name = given === undefined ? generated : checkedName(given, () => generated)
    if (registry.names.has(name)) throw nameTaken(name, freeName(name, registry.names))
    return { id: registry.newId(), name, weak, memoryOnly: false, counter: 0 }
  }

  private open(chest: ChestRecord): Action | undefined {
    const next = this.nextName(chest.weak)
    if (chest.name === next.name) this.registry.countChests(chest.weak, next.number)
    return perform(this.registry, { do: 'addChest', chest })
  }

  private nextName(weak: boolean): { name: string; number: number } {
    const { chestCounters, names } = this.registry
    return numbered(chestPrefix(weak), chestCounters[weak ? 'weak' : 'strong'], names)
  }

  /** A generated key counts as given out, also when a person accepted it in a dialog. */
  private countKey(chest: ChestRecord, key: string): void {
    const next = numbered(`${chest.name}_`, chest.counter, this.registry.keysOf(chest.id))
    if (next.name === key) this.registry.changeChest(chest, { counter: next.number })
  }

  private requireFree(chest: ChestRecord, key: string): void {
    const free = this.freeKey(chest, key)
    if (free !== key) throw keyTaken(chest.name, key, free)
  }

  private clearClipboard(chest: ChestRecord, inverses: Inverses): void {
    if (chest.id !== clipboardId) return
    for (const removal of this.removalsIn(chest)) inverses.push(perform(this.registry, removal))
  }

  private removalsIn(chest: ChestRecord): Action[] {
    return removalsOf(this.registry.entriesOf(chest.id))
  }

  private record(label: string, actions: Action[]): void {
    this.history.record(
      label,
      actions.map((action) => perform(this.registry, action)),
    )
  }

  private placement({ id, chest, key }: KeptEntry, outcome: Placement['outcome']): Placement {
    return { entry: id, chest, chestName: this.registry.chest(chest).name, key, outcome }
  }
}
