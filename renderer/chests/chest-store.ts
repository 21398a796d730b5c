import { create } from 'zustand'
import type { ChestView, EntryView } from '../../shared/chests/records'
import type { Outline } from '../../shared/contract/chests'
import { call, on } from '../bridge'
import { reportProblem } from '../ui/problems'
import type { TreeHandle } from '../values/tree-handle'

declare module '../shell/subjects' {
  interface Subjects {
    /** The focus is in the chest tree. */
    chestTree: true
    /** The chest whose row has the cursor. */
    chest: ChestView
    /** The entry whose row has the cursor. */
    chestEntry: EntryView
  }
}

declare module '../ui/drag' {
  interface DragItem {
    chestEntry?: EntryView
  }
}

interface ChestState {
  filter: string
  /** The chests that pass `shownFilter`, which trails `filter` by one round trip. */
  outline: Outline
  shownFilter: string
  /** Grows whenever the visible entries must be read again. */
  version: number
  tree?: TreeHandle
}

export const useChests = create<ChestState>(() => ({
  filter: '',
  shownFilter: '',
  outline: { chests: [] },
  version: 0,
}))

let lastRead = 0

export async function readOutline(): Promise<void> {
  const read = ++lastRead
  const { filter } = useChests.getState()
  const outline = await call('chests.outline', { filter })
  if (read === lastRead)
    useChests.setState(({ version }) => ({ outline, shownFilter: filter, version: version + 1 }))
}

export function setFilter(filter: string): Promise<void> {
  useChests.setState({ filter })
  return readOutline()
}

export function readEntriesAgain(): void {
  useChests.setState(({ version }) => ({ version: version + 1 }))
}

/** Every chest, whatever the filter. */
export async function allChests(): Promise<ChestView[]> {
  return (await call('chests.outline', {})).chests
}

export function shownChest(id: string): ChestView | undefined {
  return useChests.getState().outline.chests.find((chest) => chest.id === id)
}

export function selectedEntries(): EntryView[] {
  return (useChests.getState().tree?.selected() ?? []).flatMap((node) => node.subjects?.chestEntry ?? [])
}

export function selectedChests(): ChestView[] {
  return (useChests.getState().tree?.selected() ?? []).flatMap((node) => node.subjects?.chest ?? [])
}

export function followChests(): Promise<void> {
  on('chests.changed', () => void readOutline().catch(reportProblem))
  on('values.stale', readEntriesAgain)
  return readOutline()
}
