import type { ChestRecord, EntryFacts, EntryState, SnapshotFacts } from '../../shared/chests/records'
import type { chestCommands } from '../../shared/contract/chests'
import type { Handlers } from '../../shared/contract/define'
import type { PackedPreview } from '../../shared/values/packed-preview'
import type { Owner, Value, ValueRef } from '../../shared/values/value'

export interface Entry extends EntryFacts {
  life: EntryState
  /** The value as it looked when it was stored. */
  preview: PackedPreview
  /** Rises with its place in its chest. */
  order: number
}

/** An entry whose value is a snapshot. Without an `id` it gets a new one. */
export type SavedEntry = Omit<Entry, 'id' | 'chest' | 'life' | 'order'> & { id?: string; order?: number }

export type ChestChange =
  /** Made, renamed, or changed in its counter or in `memoryOnly`. */
  | { type: 'chestChanged'; chest: Readonly<ChestRecord> }
  /** Follows the removal of each of its entries. */
  | { type: 'chestRemoved'; chest: Readonly<ChestRecord> }
  /** `stored` from a live value; `saved` by `addSaved`; `returned` by Undo or Redo, with the facts that it had. */
  | { type: 'added'; entry: Readonly<Entry>; cause: 'stored' | 'saved' | 'returned' }
  /** A second entry for the same value. It starts with the snapshot facts of its source. */
  | { type: 'added'; entry: Readonly<Entry>; cause: 'copied'; source: Readonly<Entry> }
  /** In its key, chest, state or snapshot facts. `formerChest` is its chest's id before the change. */
  | { type: 'changed'; entry: Readonly<Entry>; formerChest: string }
  | { type: 'removed'; entry: Readonly<Entry> }
  /** A removed entry that Undo can no longer bring back. */
  | { type: 'forgotten'; entry: Readonly<Entry> }

/** Makes a copy of a saved entry, or of one that lives in another target, in `target`, held by `owner`. */
export type Copier = (
  entry: Readonly<Entry>,
  target: string,
  owner: Owner,
) => Promise<{ value: ValueRef; notes: string[] }>

/** The one registry of chests, across all targets. */
export interface Chests {
  handlers: Handlers<typeof chestCommands>
  close(): void

  all(): Readonly<ChestRecord>[]
  chest(id: string): Readonly<ChestRecord> | undefined
  /** Throws `KeyNotFoundError`. */
  named(name: string): Readonly<ChestRecord>
  entry(id: string): Readonly<Entry> | undefined
  entriesOf(chestId: string): readonly Readonly<Entry>[]
  /** A live entry's value, in its own target. */
  liveValue(entryId: string, owner: Owner): Promise<Value>
  /** Called synchronously, once for each change, so 100,000 times for as many entries. */
  onChange(listener: (change: ChestChange) => void): void

  /** When its target ends, an entry with a `taken` snapshot becomes saved, and any other gone. */
  setSnapshot(entryId: string, facts: SnapshotFacts | undefined, savedPreview?: PackedPreview): void
  /** Adds a strong chest. A known `id` updates that chest; a taken name gets a suffix. */
  addChest(chest: Partial<Omit<ChestRecord, 'weak'>> & { name: string }): Readonly<ChestRecord>
  /** Adds saved entries to a strong chest. A taken key gets a suffix. */
  addSaved(chestId: string, entries: readonly SavedEntry[]): Readonly<Entry>[]
  setCopier(copier: Copier): void
}
