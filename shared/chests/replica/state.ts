import type { Chest } from '../public-types'
import type { EntryState } from '../records'
import type { Keeping } from '../wire'
import type { Named, NameTable } from './name-table'

/** One value of this process, however many entries it has. */
export interface Holding {
  readonly id: number
  /** `undefined` while only `ref` holds it. */
  value: unknown
  ref: WeakRef<object> | undefined
  entries: LocalEntry[]
  /** What Undo asks for. */
  keeping: Keeping
  /** Stores from the window that are under way. */
  reservations: number
  /** It was brought here from a snapshot. */
  isCopy: boolean
}

/** It is this process's own when it has a `usedName`. The `holding` of any other is a copy that was brought here. */
export interface LocalEntry extends Named {
  readonly id: string
  chest: LocalChest
  holding: Holding | undefined
  state: EntryState['state']
}

export interface LocalChest extends Named {
  id: string
  readonly weak: boolean
  counter: number
  readonly keys: NameTable<LocalEntry>
  readonly entries: Set<LocalEntry>
  /** The objects that programs know it by. The first is the one that is handed out. */
  faces: Chest[]
  /** The chest that took its place, when a program stored in it after it was deleted. */
  successor?: LocalChest
}

export function isOwn(entry: LocalEntry): boolean {
  return entry.usedName !== undefined
}
