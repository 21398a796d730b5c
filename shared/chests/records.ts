import type { Token, ValueKind } from '../values/value'

/** The chests that always exist have the same id in every process and every run. */
export const builtInChests = [
  { id: 'default', name: 'Default', weak: false },
  { id: 'weak-default', name: 'WDefault', weak: true },
  { id: 'clipboard', name: 'Clipboard', weak: true },
] as const

export const clipboardId = 'clipboard'

export function defaultChestId(weak: boolean): string {
  return weak ? 'weak-default' : 'default'
}

export function isBuiltIn(chestId: string): boolean {
  return builtInChests.some(({ id }) => id === chestId)
}

export interface ChestRecord {
  /** Survives a rename and a restart. Safe as a file name. */
  id: string
  name: string
  weak: boolean
  /** None of its values is written to the disk. */
  memoryOnly: boolean
  /** The last number that `add` gave out. */
  counter: number
}

export type EntryState =
  /** `holding` is the same for the same value within one target. */
  | { state: 'live'; target: string; holding: number }
  | { state: 'saved' }
  | { state: 'collected' }
  | { state: 'gone'; reason: string }

export type SnapshotFacts =
  /** `progress` runs from 0 to 1. */
  | { state: 'taking'; progress?: number }
  | {
      state: 'taken'
      /** Names the snapshot's data, which copies of an entry share. */
      id: string
      /** Milliseconds since 1970. */
      takenAt: number
      placeholders: number
      whileRunning: boolean
      onDisk: boolean
      /** What else a person should know, such as private fields that cannot be restored. */
      notes?: string[]
    }
  | { state: 'tooLarge' | 'failed'; reason: string }

/** What the tree shows of an entry, whatever its state. */
export interface EntryFacts {
  /** Survives a rename, a move and a restart. Safe as a file name. */
  id: string
  /** The id of its chest. */
  chest: string
  key: string
  kind: ValueKind
  /** The title of the target that stored it, or the name of the file that it came from. */
  from: string
  storedAt: number
  /** It was made from another entry's snapshot. */
  isCopy: boolean
  snapshot?: SnapshotFacts
}

export type EntryView = EntryFacts &
  EntryState & {
    preview: Token[]
    /** The key under which its own process finds it, where another process had that key first. */
    usedKey?: string
    /** The targets that were given a copy, each with what that copy lacks. */
    copies: { target: string; notes: string[] }[]
  }

export interface ChestView extends ChestRecord {
  size: number
  /** How many of its entries pass the filter. */
  matches: number
}

const primitiveKinds = ['undefined', 'null', 'boolean', 'number', 'bigint', 'string', 'symbol']

export function isPrimitiveKind(kind: ValueKind): boolean {
  return primitiveKinds.includes(kind)
}
