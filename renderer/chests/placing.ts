import { quoted } from '../../shared/chests/errors'
import { chestLimits } from '../../shared/chests/limits'
import type { ChestView, EntryView } from '../../shared/chests/records'
import type { Destination, Placement } from '../../shared/contract/chests'
import { refOf, type Value } from '../../shared/values/value'
import { call } from '../bridge'
import { showPanel } from '../shell/panels'
import { awaitedFromNow, type IsAwaited } from '../ui/attention'
import { notify } from '../ui/notices'
import { withProgress } from '../ui/progress'
import { activeWindow } from '../ui/windows'
import { readOutline, setFilter, useChests } from './chest-store'
import { counted } from './wording'

/** Selects an entry in the tree, clearing a filter that hides it. */
export async function revealEntry(id: string, isAwaited: IsAwaited): Promise<boolean> {
  if (!isAwaited()) return false
  showPanel('chests')
  let { entry, index } = await call('chests.locate', { entry: id, filter: useChests.getState().filter })
  if (index < 0 && isAwaited()) {
    await setFilter('')
    index = (await call('chests.locate', { entry: id })).index
  }
  await readOutline()
  return (await useChests.getState().tree?.reveal([entry.chest, { key: id, index }], isAwaited)) ?? false
}

export function editKey({ id, key }: Pick<EntryView, 'id' | 'key'>): void {
  const commit = (text: string) => call('chests.renameEntry', { entry: id, key: text })
  useChests.getState().tree?.edit({ label: 'Key', initial: key, commit })
}

export function editName({ id, name }: Pick<ChestView, 'id' | 'name'>): void {
  const commit = (text: string) => call('chests.rename', { chest: id, name: text })
  useChests.getState().tree?.edit({ label: 'Name of the chest', initial: name, commit })
}

export async function createChest(weak: boolean): Promise<void> {
  const isAwaited = awaitedFromNow()
  const chest = await call('chests.create', { weak })
  showPanel('chests')
  await setFilter('')
  if (await useChests.getState().tree?.reveal([chest.id], isAwaited)) editName(chest)
}

function remarkOn(placements: Placement[], { chestName, key }: Placement): string | undefined {
  const count = (outcome: Placement['outcome']) =>
    placements.filter((each) => each.outcome === outcome).length
  const [present, suffixed] = [count('present'), count('suffixed')]
  const chest = quoted(chestName)
  if (placements.length === 1 && present > 0) return `${chest} already holds this value, as ${quoted(key)}.`
  if (present > 0) return `${chest} already held ${present} of these values.`
  if (suffixed > 0 && placements.length > 1)
    return `${counted(suffixed, 'taken key')} in ${chest} got a suffix.`
  return activeWindow() === window
    ? undefined
    : `Stored in ${chest}${placements.length === 1 ? ` as ${quoted(key)}` : ''}.`
}

/** Shows where values went. With `focus`, a key that had to change is ready to rename. */
export async function showPlacements(
  placing: Placement[] | Promise<Placement[]>,
  { focus }: { focus: boolean },
): Promise<void> {
  const isAwaited = awaitedFromNow()
  const placements = await placing
  const first = placements.find(({ outcome }) => outcome === 'suffixed') ?? placements[0]
  if (!first) return
  const remark = remarkOn(placements, first)
  if (remark) notify(remark)
  if (!(await revealEntry(first.entry, isAwaited)) || !focus) return
  useChests.getState().tree?.focus()
  if (first.outcome === 'suffixed') editKey({ id: first.entry, key: first.key })
}

export async function transferEntries(
  entries: EntryView[],
  to: Destination,
  mode: 'move' | 'copy',
): Promise<void> {
  const placing = call('chests.transfer', { entries: entries.map(({ id }) => id), to, mode })
  await showPlacements(placing, { focus: true })
}

export function checkCount(items: readonly unknown[]): void {
  if (items.length <= chestLimits.valuesAtOnce) return
  throw new Error(`This works on at most ${chestLimits.valuesAtOnce.toLocaleString('en')} values at a time.`)
}

export interface NamedValue {
  value: Value
  name: string | undefined
}

export function storeValues(values: NamedValue[], to: Destination, exact = false): Promise<Placement[]> {
  checkCount(values)
  const named = values.map(({ value, name }) => ({
    ref: refOf(value),
    key: name?.trim() || exact ? name : undefined,
  }))
  return withProgress('Storing…', () => call('chests.store', { values: named, to, exact }))
}
