import { chestLimits } from '../../shared/chests/limits'
import type { Update } from '../../shared/chests/wire'
import type { Registry, RegistryChange } from './registry'

function* taking<Item>(items: Set<Item>): Generator<Item> {
  for (const item of items) {
    items.delete(item)
    yield item
  }
}

/** What one target has yet to be told. It keeps ids, not changes, so it stays small while the target hangs. */
export class Outbox {
  readonly chests: Set<string>
  readonly entries: Set<string>
  /** The names by which the target knows chests that the tree lists under another. */
  readonly usedNames = new Map<string, { used: string; listed: string }>()
  /** The last `take` may have left something. */
  wasCutShort = false
  private readonly merges = new Set<Update>()
  private readonly kept = new Set<number>()
  private readonly deleted = new Set<string>()
  private readonly letGo = new Set<number>()
  private readonly releases = new Set<Update>()
  private readonly counters = new Set([false, true])

  constructor(
    private readonly registry: Registry,
    private readonly target: string,
  ) {
    this.chests = new Set(registry.chests.keys())
    this.entries = new Set(registry.entries.keys())
  }

  get isEmpty(): boolean {
    const { merges, counters, kept, chests, entries, deleted, letGo, releases } = this
    return [merges, counters, kept, chests, entries, deleted, letGo, releases].every(({ size }) => size === 0)
  }

  /** Says whether the change concerns the target. */
  note(change: RegistryChange): boolean {
    switch (change.type) {
      case 'chestChanged':
      case 'chestRemoved':
        this.chests.add(change.chest.id)
        return true
      case 'added':
      case 'changed':
      case 'removed':
        this.entries.add(change.entry.id)
        return true
      case 'counted':
        this.counters.add(false).add(true)
        return true
      case 'kept':
        if (change.home.target === this.target) this.kept.add(change.home.holding)
        return change.home.target === this.target
      default:
        return false
    }
  }

  merge(id: string, into: string): void {
    this.merges.add({ op: 'merge', id, into })
  }

  release(holding: number): void {
    this.releases.add({ op: 'release', holding })
  }

  usedNameOf(chest: { id: string; name: string }): string | undefined {
    const names = this.usedNames.get(chest.id)
    return names?.listed === chest.name ? names.used : undefined
  }

  take(): Update[] {
    const updates: Update[] = []
    let characters = 0
    this.wasCutShort = false
    for (const update of this.inOrder()) {
      updates.push(update)
      characters += 'key' in update ? update.key.length : 'name' in update ? update.name.length : 0
      this.wasCutShort =
        updates.length >= chestLimits.batchChanges || characters > chestLimits.batchCharacters
      if (this.wasCutShort) break
    }
    return updates
  }

  /** A value is kept before its entry goes, and let go after its entry is back. A chest outlasts its entries. */
  private *inOrder(): Generator<Update> {
    const { registry, target } = this
    yield* taking(this.merges)
    for (const weak of taking(this.counters))
      yield { op: 'countChests', weak, counter: registry.chestCounters[weak ? 'weak' : 'strong'] }
    for (const holding of taking(this.kept)) {
      const how = registry.keepingOf({ target, holding })
      if (how === 'not') this.letGo.add(holding)
      else yield { op: 'keep', holding, how }
    }
    for (const id of taking(this.chests)) {
      const chest = registry.chests.get(id)
      if (!chest) this.deleted.add(id)
      else {
        const { name, weak, counter } = chest
        yield { op: 'chest', id, name, weak, counter, usedName: this.usedNameOf(chest) }
      }
    }
    for (const id of taking(this.entries)) yield this.updateOf(id)
    for (const id of taking(this.deleted)) if (!registry.chests.has(id)) yield { op: 'delete', id }
    for (const holding of taking(this.letGo))
      yield { op: 'keep', holding, how: registry.keepingOf({ target, holding }) }
    yield* taking(this.releases)
  }

  private updateOf(id: string): Update {
    const entry = this.registry.entries.get(id)
    if (!entry) return { op: 'remove', id }
    const { chest, key, life, home, usedKey } = entry
    if (home?.target !== this.target) return { op: 'entry', id, chest, key, state: life.state }
    return { op: 'entry', id, chest, key, state: life.state, holding: home.holding, usedKey }
  }
}
