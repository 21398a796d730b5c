import type { Chests, Entry } from '../../chests/api'
import { each, inSlices } from '../in-slices'
import { storeLimits } from '../limits'
import type { TakenFacts } from '../snapshots'
import { sizeOf, type Vault } from '../vault'
import { writeCatalog } from './catalog'
import type { Folder } from './folder'
import type { Restored } from './restore'
import { type EntryRecord, type Segment, segmentFormat } from './segments'
import { snapshotFileOf, writeSnapshotFile } from './snapshot-files'

/** Brings the folder in line with the registry, in an order in which a kill at any point loses nothing. */
export class Committer {
  /** Entries that may differ from their records. */
  readonly touched = new Set<string>()
  /** Entries that would be saved if saving were allowed. */
  readonly heldBack = new Set<string>()
  isCatalogStale: boolean
  /** Snapshots that need a file of their own and have none yet. */
  readonly #unwritten = new Map<string, readonly string[]>()
  /** Entries to show as on the disk once their files are. */
  readonly #unconfirmed = new Set<string>()
  #lastTime = 0

  constructor(
    private readonly folder: Folder,
    private readonly chests: Chests,
    private readonly vault: Vault,
    private readonly disk: Restored,
    /** Shows an entry as being on the disk, or not. */
    private readonly mark: (entry: Entry, onDisk: boolean) => void,
  ) {
    this.isCatalogStale = disk.isCatalogStale
  }

  async commit(mayAddValues: boolean): Promise<void> {
    const { segments } = this.disk
    const failures: unknown[] = []
    // A full disk must not stop a deletion, which is what makes room.
    const attempt = (write: () => Promise<void>) => write().catch((error) => void failures.push(error))
    this.#lastTime = Math.max(Date.now(), this.#lastTime + 1)
    const touched = [...this.touched]
    this.touched.clear()
    await inSlices(each(touched, (id) => this.#plan(id, mayAddValues)))

    if (this.isCatalogStale) await attempt(() => this.#writeCatalog())
    for (const [id, lines] of this.#unwritten) await attempt(() => this.#writeOwnFile(id, lines))
    const writable = [...segments.dirty].filter((segment) => !this.#lacksOwnFile(segment))
    const [fresh, known] = [
      writable.filter(({ isOnDisk }) => !isOnDisk),
      writable.filter(({ isOnDisk }) => isOnDisk),
    ]
    for (const segment of fresh) await attempt(() => this.#writeSegment(segment))
    if (fresh.length > 0 && known.length > 0) await attempt(() => this.folder.sync())
    const areMovesSafe = failures.length === 0
    for (const segment of known)
      if (areMovesSafe || !segment.hasLostMoved) await attempt(() => this.#writeSegment(segment))
    await this.folder.sync()

    await inSlices(each([...this.#unconfirmed], (id) => this.#confirm(id)))
    if (![...segments.dirty].some(({ isOnDisk }) => isOnDisk))
      for (const id of this.disk.ownFiles)
        if (!segments.uses(id)) await attempt(() => this.#removeOwnFile(id))
    if (failures.length > 0) throw failures[0]
  }

  #plan(id: string, mayAddValues: boolean): void {
    const { segments } = this.disk
    const entry = this.chests.entry(id)
    const chest = entry && this.chests.chest(entry.chest)
    const facts =
      entry?.snapshot?.state === 'taken' && chest && !chest.weak && !chest.memoryOnly
        ? entry.snapshot
        : undefined
    this.heldBack.delete(id)
    if (entry && facts && (mayAddValues || segments.uses(facts.id))) {
      const found = segments.find(id)
      const former = found?.segment.chest === entry.chest ? found.record.facts : undefined
      if (former?.key !== entry.key || former.order !== entry.order || former.snapshot !== facts.id)
        segments.put(entry.chest, this.#recordOf(entry, facts))
      this.#unconfirmed.add(id)
      return
    }
    if (facts) this.heldBack.add(id)
    segments.remove(id)
    if (entry) this.mark(entry, false)
  }

  #recordOf(
    entry: Entry,
    { id: snapshot, takenAt, placeholders, whileRunning, notes }: TakenFacts,
  ): EntryRecord {
    const { id, key, order, kind, preview, from, storedAt, isCopy } = entry
    const { lines = [], place } = this.vault.get(snapshot) ?? {}
    const isLarge = sizeOf(lines) >= storeLimits.ownFileSize
    if (isLarge && !this.disk.ownFiles.has(snapshot)) this.#unwritten.set(snapshot, lines)
    const at = this.#lastTime
    return {
      facts: {
        id,
        key,
        order,
        at,
        kind,
        preview,
        from,
        storedAt,
        isCopy,
        snapshot,
        takenAt,
        placeholders,
        whileRunning,
        notes,
        place,
      },
      snapshot: isLarge ? [] : lines,
    }
  }

  #lacksOwnFile({ records }: Segment): boolean {
    return (
      this.#unwritten.size > 0 &&
      [...records.values()].some(({ facts }) => this.#unwritten.has(facts.snapshot))
    )
  }

  async #writeCatalog(): Promise<void> {
    this.isCatalogStale = false
    try {
      await writeCatalog(this.folder, this.chests.all())
    } catch (error) {
      this.isCatalogStale = true
      throw error
    }
  }

  async #writeOwnFile(id: string, lines: readonly string[]): Promise<void> {
    if (this.disk.segments.uses(id)) {
      await writeSnapshotFile(this.folder, id, lines)
      await this.folder.sync()
      this.disk.ownFiles.add(id)
      const kept = this.vault.get(id)
      if (kept) kept.lines = undefined
    }
    this.#unwritten.delete(id)
  }

  async #removeOwnFile(id: string): Promise<void> {
    // Undo, or a chest that is now memory only, may still need the value.
    const kept = this.vault.get(id)
    try {
      if (kept) kept.lines = await this.vault.read(id)
    } finally {
      await this.folder.remove(snapshotFileOf(id))
      this.disk.ownFiles.delete(id)
    }
  }

  async #writeSegment(segment: Segment): Promise<void> {
    const { file, records, chest } = segment
    if (records.size > 0)
      await this.folder.write(file, segmentFormat, [...records.values()], {
        chest: this.chests.chest(chest)?.name,
      })
    else await this.folder.remove(file)
    segment.isOnDisk = records.size > 0
    segment.hasLostMoved = false
    this.disk.segments.dirty.delete(segment)
    if (!this.chests.chest(chest)) this.disk.segments.forgetChest(chest)
  }

  #confirm(id: string): void {
    const { segments } = this.disk
    const [entry, found] = [this.chests.entry(id), segments.find(id)]
    if (found && segments.dirty.has(found.segment)) return
    this.#unconfirmed.delete(id)
    if (entry?.snapshot?.state === 'taken' && entry.snapshot.id === found?.record.facts.snapshot)
      this.mark(entry, true)
  }
}
