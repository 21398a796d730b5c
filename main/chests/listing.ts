import { type ChestView, clipboardId, defaultChestId, type EntryView } from '../../shared/chests/records'
import { unpackPreview } from '../../shared/values/packed-preview'
import type { KeptEntry, Registry } from './registry'

/** A saved entry shows what its snapshot holds; any other, what it was last seen to be. */
export function shownPreview(entry: KeptEntry): KeptEntry['preview'] {
  return entry.life.state === 'saved' ? entry.preview : (entry.lastPreview ?? entry.preview)
}

/** Finds the filter as it was typed, in any letter case. Lowering 100,000 texts would copy each of them. */
function patternOf(filter: string): RegExp {
  return new RegExp(filter.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i')
}

/** What the window shows of the registry. A filter runs once for each state of a chest, not for each page. */
export class Listing {
  private readonly filtered = new WeakMap<readonly KeptEntry[], { filter: string; entries: KeptEntry[] }>()

  constructor(
    private readonly registry: Registry,
    private readonly copiesOf: (entry: string) => EntryView['copies'],
  ) {}

  /** Strong chests, then weak ones, then the clipboard. A filter leaves those with a match in name or entries. */
  chests(given: string): ChestView[] {
    const filter = given.trim()
    const pattern = patternOf(filter)
    const rank = ({ id, weak }: ChestView) =>
      id === clipboardId ? 4 : (weak ? 2 : 0) + (id === defaultChestId(weak) ? 0 : 1)
    return [...this.registry.chests.values()]
      .map((chest) => {
        const size = this.registry.keysOf(chest.id).size
        return { ...chest, size, matches: filter ? this.entries(chest.id, filter).length : size }
      })
      .filter(({ name, matches }) => matches > 0 || pattern.test(name))
      .sort((a, b) => rank(a) - rank(b))
  }

  entries(chest: string, given: string): readonly KeptEntry[] {
    const filter = given.trim()
    const all = this.registry.entriesOf(chest)
    const known = this.filtered.get(all)
    if (known?.filter === filter) return known.entries
    const pattern = patternOf(filter)
    if (pattern.test(this.registry.chests.get(chest)?.name ?? '')) return all
    const entries = all.filter((entry) => pattern.test(entry.key) || pattern.test(shownPreview(entry).text))
    this.filtered.set(all, { filter, entries })
    return entries
  }

  view(entry: KeptEntry): EntryView {
    const { id, chest, key, kind, from, storedAt, isCopy, usedKey, life } = entry
    const snapshot = this.registry.chest(chest).weak ? undefined : entry.snapshot
    const preview = unpackPreview(shownPreview(entry))
    const copies = this.copiesOf(id)
    return { id, chest, key, kind, from, storedAt, isCopy, usedKey, snapshot, preview, copies, ...life }
  }
}
