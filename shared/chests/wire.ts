import type { PackedPreview } from '../values/packed-preview'
import type { ValueKind } from '../values/value'
import type { EntryState } from './records'

export interface ValueSummary extends PackedPreview {
  holding: number
  kind: ValueKind
  isCopy?: boolean | undefined
}

/** What a process did to its replica, in order. */
export type Report =
  | { op: 'create'; id: string; name: string; weak: boolean }
  | { op: 'rename'; id: string; name: string }
  | { op: 'delete'; id: string }
  | { op: 'countKeys'; id: string; counter: number }
  | { op: 'countChests'; weak: boolean; counter: number }
  /** A new entry, or a new key for one. */
  | ({ op: 'put'; id: string; chest: string; key: string } & ValueSummary)
  /** A new key for an entry whose value is elsewhere. */
  | { op: 'rekey'; id: string; key: string }
  | { op: 'remove'; id: string }
  /** The process had no chest to put this entry in, so it asks to be told again. */
  | { op: 'missed'; id: string }
  | { op: 'collected'; holding: number }

export interface ReportBatch {
  /** Counts from 1 in each attachment. */
  batch: number
  reports: Report[]
}

export interface ChestUpdate {
  op: 'chest'
  id: string
  name: string
  weak: boolean
  counter: number
  /** The name under which this process knows it, where that differs. */
  usedName?: string
}

export interface EntryUpdate {
  op: 'entry'
  id: string
  chest: string
  key: string
  state: EntryState['state']
  /** Present when the value lives in the process that is told. */
  holding?: number
  usedKey?: string
}

/** The registry's present state of something, for a replica to follow. */
export type Update =
  | ChestUpdate
  | EntryUpdate
  /** The chest that the process made as `id` is the one that the registry already had as `into`. */
  | { op: 'merge'; id: string; into: string }
  | { op: 'delete'; id: string }
  | { op: 'remove'; id: string }
  | { op: 'countChests'; weak: boolean; counter: number }
  /** How Undo needs a value kept, apart from the entries that it has. */
  | { op: 'keep'; holding: number; how: Keeping }
  /** Ends the reservation that a store from the window made. */
  | { op: 'release'; holding: number }

export type Keeping = 'strongly' | 'weakly' | 'not'

export interface UpdateBatch {
  /** The last batch of reports that these updates take into account. */
  seen: number
  updates: Update[]
}

/** An entry as code names it. Without a key, it is the clipboard's one value. */
export interface Mention {
  chest: { id: string } | { name: string }
  key?: string
  /** The code calls `fetch`, so an earlier copy of a live value will not do. */
  afresh: boolean
}
