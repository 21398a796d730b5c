import type { ChestView, EntryView } from '../../shared/chests/records'
import { isPrimitiveKind } from '../../shared/chests/records'
import type { LiveValue } from '../../shared/contract/chests'
import { call } from '../bridge'
import { Icon, Tag } from '../ui/controls'
import type { TreeNode, TreeSource } from '../values/tree-node'
import { valueRows } from '../values/value-rows'
import { dropOnChest } from './drops'
import { EntrySign, EntryTags, LastPreview } from './entry-marks'
import { inspectEntry, liveValuesOf, pathOf, treeOwner, valueOfEntry } from './entry-values'
import { chestIcon } from './wording'

/** A chest with more entries starts folded, so that it does not push the others out of sight. */
const openUpTo = 50

/** A saved value is revived in Scratch when it is first expanded. */
function savedRows(chest: ChestView, entry: EntryView, version: number): TreeSource {
  return {
    version,
    load: async (offset, count) =>
      valueRows(await valueOfEntry(entry), pathOf(chest, entry), treeOwner).load(offset, count),
  }
}

function entryNode(
  chest: ChestView,
  entry: EntryView,
  live: LiveValue | undefined,
  version: number,
): TreeNode {
  const isBrowsable = entry.state === 'saved' && !isPrimitiveKind(entry.kind)
  return {
    key: entry.id,
    label: entry.key,
    className: `chest-entry-${entry.state}`,
    value: live?.value,
    path: pathOf(chest, entry),
    before: <EntrySign entry={entry} />,
    content: live ? undefined : <LastPreview entry={entry} />,
    after: <EntryTags entry={entry} heldBy={live?.heldBy ?? []} />,
    children: isBrowsable ? savedRows(chest, entry, version) : undefined,
    activate: live ? undefined : () => inspectEntry(chest, entry),
    subjects: { chestEntry: entry },
    menus: ['chestEntry'],
    drag: {
      name: entry.key,
      value: live?.value,
      entry: { chest: chest.name, key: entry.key },
      chestEntry: entry,
    },
    drop: (drag) => dropOnChest(chest, drag, 'named'),
  }
}

function entryRows(chest: ChestView, filter: string, version: number): TreeSource {
  return {
    version,
    async load(offset, count) {
      const { total, entries } = await call('chests.entries', { chest: chest.id, filter, offset, count })
      const live = await liveValuesOf(entries)
      return { total, nodes: entries.map((entry, index) => entryNode(chest, entry, live[index], version)) }
    },
  }
}

export function chestNode(chest: ChestView, filter: string, version: number): TreeNode {
  const { size, matches } = chest
  return {
    key: chest.id,
    label: chest.name,
    className: 'chest-row',
    before: (
      <span className="entry-sign" data-chest={chest.id}>
        <Icon name={chestIcon(chest)} tone={chest.weak ? undefined : 'accent'} />
      </span>
    ),
    content: (
      <>
        {chest.weak && <Tag title="It does not keep its objects alive">weak</Tag>}
        {chest.memoryOnly && <Tag title="Its values are never written to the disk">memory only</Tag>}
      </>
    ),
    after: size > 0 && (
      <span className="chest-size">
        {matches < size && `${matches.toLocaleString('en')} of `}
        {size.toLocaleString('en')}
      </span>
    ),
    open: filter.trim() !== '' || size <= openUpTo,
    children: matches > 0 ? entryRows(chest, filter, version) : undefined,
    subjects: { chest },
    menus: ['chest'],
    drop: (drag) => dropOnChest(chest, drag, 'here'),
  }
}
