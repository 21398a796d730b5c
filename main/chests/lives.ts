import { quoted } from '../../shared/chests/errors'
import { freeName } from '../../shared/chests/names'
import type { ChestRecord, EntryState, SnapshotFacts } from '../../shared/chests/records'
import type { ValueSummary } from '../../shared/chests/wire'
import { WorkbenchError } from '../../shared/failure'
import type { SavedEntry } from './api'
import type { KeptEntry, Registry } from './registry'

export interface Origin {
  target: string
  title: string
}

/** An entry that is not in a chest yet. */
export function liveEntry(id: string, { target, title }: Origin, summary: ValueSummary): KeptEntry {
  const life = { state: 'live', target, holding: summary.holding } as const
  return {
    id,
    chest: '',
    key: '',
    order: 0,
    kind: summary.kind,
    from: title,
    storedAt: Date.now(),
    isCopy: summary.isCopy === true,
    snapshot: undefined,
    life,
    home: life,
    usedKey: undefined,
    preview: { text: summary.text, marks: summary.marks },
    lastPreview: undefined,
  }
}

function isWeak(registry: Registry, entry: KeptEntry): boolean {
  const removed = registry.removed.get(entry.id)
  return removed ? removed.keeping === 'weakly' : registry.chest(entry.chest).weak
}

function afterlifeOf(registry: Registry, entry: KeptEntry, ending: string): EntryState {
  if (entry.life.state === 'collected') return entry.life
  const { snapshot } = entry
  if (isWeak(registry, entry))
    return { state: 'gone', reason: `${ending}, and a weak chest keeps no snapshot.` }
  if (snapshot?.state === 'taken') return { state: 'saved' }
  const why =
    snapshot && 'reason' in snapshot ? `with no snapshot: ${snapshot.reason}` : 'before a snapshot was taken.'
  return { state: 'gone', reason: `${ending} ${why}` }
}

/** `ending` is the start of a sentence, such as `server.ts ended`. */
export function endLives(registry: Registry, target: string, ending: string): void {
  for (const entry of registry.entriesIn(target))
    registry.setLife(entry, afterlifeOf(registry, entry, ending), undefined)
}

export function setSnapshot(
  registry: Registry,
  id: string,
  snapshot: SnapshotFacts | undefined,
  savedPreview?: KeptEntry['preview'],
): void {
  const entry = registry.entries.get(id) ?? registry.removed.get(id)?.entry
  if (!entry) return
  entry.snapshot = snapshot
  if (savedPreview && savedPreview.text !== entry.preview.text) {
    entry.lastPreview ??= entry.preview
    entry.preview = savedPreview
  }
  const isTaken = snapshot?.state === 'taken'
  if (entry.life.state === 'gone' && isTaken && !isWeak(registry, entry))
    registry.setLife(entry, { state: 'saved' }, undefined)
  else if (entry.life.state === 'saved' && !isTaken) {
    const reason = snapshot && 'reason' in snapshot ? snapshot.reason : 'Its snapshot was deleted.'
    registry.setLife(entry, { state: 'gone', reason }, undefined)
  } else if (registry.entries.has(id)) registry.announce({ type: 'noted', entry })
}

export function restoreChest(
  registry: Registry,
  { id = registry.newId(), name, memoryOnly = false, counter = 0 }: Partial<ChestRecord> & { name: string },
): ChestRecord {
  const known = registry.chests.get(id)
  const facts = { name: known?.name === name ? name : freeName(name, registry.names), memoryOnly }
  const chest = known ?? registry.addChest({ id, weak: false, counter, ...facts })
  if (known) registry.changeChest(known, { ...facts, counter: Math.max(counter, known.counter) })
  registry.countName(chest)
  return chest
}

export function cannotBeWeak(key: string, chest: string): WorkbenchError {
  const message = `${quoted(key)} is a saved value, and nothing would keep it in the weak chest ${quoted(chest)}.`
  return new WorkbenchError('WeakChestError', message)
}

export function addSaved(registry: Registry, chestId: string, saved: readonly SavedEntry[]): KeptEntry[] {
  const chest = registry.chest(chestId)
  if (chest.weak && saved[0]) throw cannotBeWeak(saved[0].key, chest.name)
  return saved.map(({ id, order, key, kind, from, storedAt, isCopy, snapshot, preview }) => {
    const isFree = id !== undefined && !registry.entries.has(id) && !registry.removed.has(id)
    const entry: KeptEntry = {
      id: isFree ? id : registry.newId(),
      chest: chestId,
      key,
      order: 0,
      kind,
      from,
      storedAt,
      isCopy,
      snapshot,
      life: { state: 'saved' },
      home: undefined,
      usedKey: undefined,
      preview,
      lastPreview: undefined,
    }
    const place = { chest: chestId, key: freeName(key, registry.keysOf(chestId)), order }
    return registry.add(entry, place, { cause: 'saved' })
  })
}
