import { randomUUID } from 'node:crypto'
import { WorkbenchError } from '../../shared/failure'
import type { FileEntry } from '../../shared/formats/format'
import type { Snapshot } from '../../shared/snapshot/graph'

export interface Kept {
  /** Missing while a file of its own holds them. */
  lines?: Snapshot
  place?: FileEntry['place']
}

export const sizeOf = (lines: Snapshot) => lines.reduce((size, line) => size + line.length, 0)

/** The data of every snapshot that an entry has, also one that only Undo can bring back. */
export class Vault {
  readonly #kept = new Map<string, Kept & { users: number }>()
  readonly #usedBy = new Map<string, string>()
  readonly #idPrefix = randomUUID().slice(0, 13)
  #lastNumber = 0

  constructor(private readonly readFile: (id: string) => Promise<Snapshot>) {}

  /** Gives the snapshot's id. It is kept until the last entry that used it lets go. */
  add({ lines, place }: Kept, id = `${this.#idPrefix}-${(++this.#lastNumber).toString(36)}`): string {
    if (!this.#kept.has(id)) this.#kept.set(id, { lines, place, users: 0 })
    return id
  }

  get(id: string): Kept | undefined {
    return this.#kept.get(id)
  }

  /** Notes which snapshot an entry has now, if any. */
  use(entry: string, id: string | undefined): void {
    const former = this.#usedBy.get(entry)
    if (former === id) return
    const [gained, lost] = [this.#kept.get(id ?? ''), this.#kept.get(former ?? '')]
    if (gained) gained.users++
    if (lost && --lost.users === 0) this.#kept.delete(former as string)
    if (id === undefined) this.#usedBy.delete(entry)
    else this.#usedBy.set(entry, id)
  }

  async read(id: string): Promise<Snapshot> {
    const kept = this.#kept.get(id)
    if (!kept) throw new WorkbenchError('SnapshotError', 'This snapshot has been deleted.')
    return kept.lines ?? this.readFile(id)
  }
}
