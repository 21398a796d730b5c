import type { SaveStatus } from '../../../shared/contract/store'
import { messageOf } from '../../../shared/failure'
import { hasCode } from '../../agent/store/files/private-files'
import type { ChestChange, Entry } from '../../chests/api'
import { storeLimits } from '../limits'
import type { Snapshots, StoreParts } from '../snapshots'
import type { Vault } from '../vault'
import { Committer } from './commit'
import type { Folder } from './folder'
import type { Restored } from './restore'

/** Decides when to write, and says how things stand. */
export class Saver {
  readonly #committer: Committer
  readonly #liveOnly = new Set<string>()
  readonly #memoryOnly = new Set<string>()
  #timer: NodeJS.Timeout | undefined
  #writing: Promise<void> = Promise.resolve()
  #writes = 0
  #failure: string | undefined
  #announced = ''
  #isMarking = false
  #isClosed = false

  constructor(
    private readonly parts: StoreParts,
    private readonly folder: Folder,
    private readonly snapshots: Snapshots,
    vault: Vault,
    private readonly disk: Restored,
  ) {
    const { chests } = parts
    this.#committer = new Committer(folder, chests, vault, disk, (entry, onDisk) => this.#mark(entry, onDisk))
    for (const chest of chests.all()) if (chest.memoryOnly) this.#memoryOnly.add(chest.id)
    chests.onChange((change) => this.#follow(change))
    snapshots.onBusyChanged(() => this.#announce())
    parts.settings.onChange(() => this.#reconsider())
    const hasLeftovers =
      disk.segments.dirty.size > 0 || [...disk.ownFiles].some((id) => !disk.segments.uses(id))
    if (hasLeftovers || disk.isCatalogStale) this.#schedule()
  }

  get status(): SaveStatus {
    const { folder } = this
    if (folder.readOnly) return { state: 'readOnly', reason: folder.readOnly }
    if (this.#failure) return { state: 'failed', reason: this.#failure }
    if (this.#policy === 'never') return { state: 'off' }
    if (this.#policy === 'ask' && this.#committer.heldBack.size > 0)
      return { state: 'asking', folder: folder.path }
    if (this.#timer || this.#writes > 0 || this.snapshots.isBusy) return { state: 'saving' }
    return { state: 'saved', liveOnly: this.#liveOnly.size }
  }

  /** Writes what is pending. A failure shows in the status. */
  flush(): Promise<void> {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#writes++
    this.#writing = this.#writing.then(() => this.#write())
    return this.#writing
  }

  async close(): Promise<void> {
    await this.flush()
    this.#isClosed = true
    clearTimeout(this.#timer)
    this.disk.unlock()
    if (this.#failure) throw new Error(this.#failure)
  }

  get #policy() {
    const { saveValues } = this.parts.settings.current()
    return saveValues === 'ask' && this.parts.headless ? 'always' : saveValues
  }

  async #write(): Promise<void> {
    try {
      if (!this.folder.readOnly && !this.#isClosed) await this.#committer.commit(this.#policy === 'always')
      this.#failure = undefined
    } catch (error) {
      const cause = hasCode(error, 'ENOSPC', 'EDQUOT', 'EFBIG')
        ? 'the disk is full, or a quota is reached'
        : messageOf(error)
      const message = `Chests could not be saved in ${this.folder.path}: ${cause}. What was saved before is safe.`
      if (!this.#failure) this.parts.report({ message })
      this.#failure = message
      this.#schedule(storeLimits.retryDelay)
    }
    this.#writes--
    this.#announce()
  }

  #schedule(delay: number = storeLimits.saveDelay): void {
    if (this.#timer || this.#isClosed || this.folder.readOnly) return
    this.#timer = setTimeout(() => this.flush(), delay)
    // Pending changes keep a script alive, but a disk that stays full must not.
    if (this.#failure) this.#timer.unref()
    this.#announce()
  }

  #announce(): void {
    const { status } = this
    const text = JSON.stringify(status)
    if (text !== this.#announced) this.parts.emit('store.statusChanged', status)
    this.#announced = text
  }

  #reconsider(): void {
    const { heldBack, touched } = this.#committer
    if (this.#policy === 'always' && heldBack.size > 0) {
      for (const id of heldBack) touched.add(id)
      this.#schedule()
    }
    this.#announce()
  }

  #mark({ id, snapshot }: Entry, onDisk: boolean): void {
    if (snapshot?.state !== 'taken' || snapshot.onDisk === onDisk) return
    this.#isMarking = true
    this.parts.chests.setSnapshot(id, { ...snapshot, onDisk })
    this.#isMarking = false
  }

  #follow(change: ChestChange): void {
    if (this.#isMarking || change.type === 'forgotten') return
    const { touched } = this.#committer
    if ('chest' in change) {
      const { id, weak, memoryOnly } = change.chest
      if (weak) return
      this.#committer.isCatalogStale = true
      if (memoryOnly !== this.#memoryOnly.has(id))
        for (const entry of this.parts.chests.entriesOf(id)) touched.add(entry.id)
      if (memoryOnly && change.type === 'chestChanged') this.#memoryOnly.add(id)
      else this.#memoryOnly.delete(id)
      this.#schedule()
      return
    }
    const { entry } = change
    const state = change.type === 'removed' ? undefined : entry.snapshot?.state
    if (entry.life.state === 'live' && (state === 'tooLarge' || state === 'failed'))
      this.#liveOnly.add(entry.id)
    else this.#liveOnly.delete(entry.id)
    if (!entry.snapshot && !this.disk.segments.find(entry.id)) return
    // A copy, or what Undo brought back, has the facts of an entry that was on the disk.
    if (change.type === 'added') this.#mark(entry, false)
    touched.add(entry.id)
    this.#schedule()
  }
}
