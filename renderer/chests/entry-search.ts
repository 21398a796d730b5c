import { chestLimits } from '../../shared/chests/limits'
import type { ChestView, EntryView } from '../../shared/chests/records'
import { previewText } from '../../shared/values/value'
import { call } from '../bridge'
import type { MenuItem } from '../ui/menu-items'
import { pick } from '../ui/picker'
import { allChests } from './chest-store'
import { chestIcon, counted, hasValue } from './wording'

export interface FoundEntries {
  groups: { chest: ChestView; entries: EntryView[] }[]
  /** Matches that are not listed. */
  more: number
}

/** The first matches of each chest, so that one huge chest does not crowd out the others. */
export async function findEntries(filter: string): Promise<FoundEntries> {
  const filled = (await call('chests.outline', { filter })).chests.filter(({ matches }) => matches > 0)
  const listed = filled.slice(0, chestLimits.offeredNames)
  const count = Math.ceil(chestLimits.offeredNames / Math.max(1, listed.length))
  const groups = await Promise.all(
    listed.map(async (chest) => {
      const { entries } = await call('chests.entries', { chest: chest.id, filter, offset: 0, count })
      return { chest, entries: entries.filter(hasValue) }
    }),
  )
  const more = filled.reduce(
    (sum, { matches }, index) => sum + Math.max(0, matches - (index < listed.length ? count : 0)),
    0,
  )
  return { groups: groups.filter(({ entries }) => entries.length > 0), more }
}

async function keyItems(chest: ChestView, filter: string, use: (entry: EntryView) => unknown) {
  const { entries } = await call('chests.entries', {
    chest: chest.id,
    filter,
    offset: 0,
    count: chestLimits.offeredNames,
  })
  return entries.map((entry) => ({
    label: entry.key,
    detail: hasValue(entry) ? previewText(entry.preview) : entry.state,
    disabled: !hasValue(entry),
    run: () => use(entry),
  }))
}

/** A menu of chests, each with a submenu of its keys. */
export async function entryMenu(use: (entry: EntryView) => unknown): Promise<MenuItem[]> {
  const chests = (await allChests()).filter(({ size }) => size > 0)
  if (chests.length === 0) return [{ label: 'The chests are empty', disabled: true }]
  return chests.map((chest) => {
    const search = async () => {
      const items = (query: string) => keyItems(chest, query, use)
      await (await pick({ label: `Search ${chest.name}`, items }))?.run()
    }
    return {
      label: chest.name,
      icon: chestIcon(chest),
      async items() {
        const keys = await keyItems(chest, '', use)
        if (chest.size <= keys.length) return keys
        const label = `Search all ${counted(chest.size, 'entry', 'entries')}…`
        return [{ label, icon: 'search', run: search }, 'separator', ...keys.slice(0, 20)]
      },
    }
  })
}
