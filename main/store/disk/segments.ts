import { randomBytes } from 'node:crypto'
import { z } from 'zod'
import { chestIdSchema } from '../../../shared/contract/chests'
import { places } from '../../../shared/formats/format'
import type { Snapshot } from '../../../shared/snapshot/graph'
import { valueKinds } from '../../../shared/values/value'
import { storeLimits } from '../limits'
import { sizeOf } from '../vault'

export const segmentFormat = 'chest-entries'
export const chestIdOfSegment = (file: string) =>
  /^([a-z0-9][a-z0-9-]{0,39})\.[0-9a-f]+\.entries$/.exec(file)?.[1]

export const entryFactsSchema = z.object({
  id: chestIdSchema,
  key: z.string().regex(/\S/),
  order: z.number(),
  /** When this was written. A kill in the middle of a move leaves an entry in two files, and the later counts. */
  at: z.number(),
  kind: z.enum(valueKinds),
  preview: z.object({ text: z.string(), marks: z.string() }),
  from: z.string(),
  storedAt: z.number(),
  isCopy: z.boolean(),
  snapshot: z.string().regex(/^[\w-]{1,60}$/),
  takenAt: z.number(),
  placeholders: z.number(),
  whileRunning: z.boolean(),
  notes: z.array(z.string()).optional(),
  place: z.enum(places).optional(),
})

/** An entry as it is on the disk. Its `snapshot` is empty when a file of its own holds it. */
export interface EntryRecord {
  facts: z.infer<typeof entryFactsSchema>
  snapshot: Snapshot
}

/** One file with some of a chest's entries. */
export class Segment {
  readonly records = new Map<string, EntryRecord>()
  size = 0
  /** An entry has moved out of it, and stays in its file until the new one is written. */
  hasLostMoved = false

  constructor(
    readonly chest: string,
    public isOnDisk = false,
    readonly file = `${chest}.${randomBytes(6).toString('hex')}.entries`,
  ) {}

  get hasRoom(): boolean {
    return this.records.size < storeLimits.segmentEntries && this.size < storeLimits.segmentSize
  }
}

/** Which entry is in which file, and which files must be written again. */
export class Segments {
  readonly dirty = new Set<Segment>()
  readonly #byEntry = new Map<string, Segment>()
  readonly #open = new Map<string, Segment>()
  /** How many records use each snapshot. */
  readonly #uses = new Map<string, number>()

  find(entry: string): { segment: Segment; record: EntryRecord } | undefined {
    const segment = this.#byEntry.get(entry)
    return segment && { segment, record: segment.records.get(entry) as EntryRecord }
  }

  uses(snapshot: string): boolean {
    return this.#uses.has(snapshot)
  }

  /** Adds a record that is in that file already. */
  adopt(segment: Segment, record: EntryRecord): void {
    segment.records.set(record.facts.id, record)
    segment.size += sizeOf(record.snapshot)
    this.#byEntry.set(record.facts.id, segment)
    this.#uses.set(record.facts.snapshot, (this.#uses.get(record.facts.snapshot) ?? 0) + 1)
    if (segment.hasRoom) this.#open.set(segment.chest, segment)
  }

  put(chest: string, record: EntryRecord): void {
    const former = this.remove(record.facts.id)
    let segment = former?.chest === chest ? former : this.#open.get(chest)
    const hasMoved = former !== undefined && former !== segment
    if (hasMoved) former.hasLostMoved = true
    // New files are written first, so a moved entry is never in none, even when two chests swap entries.
    if (!segment || (segment !== former && !segment.hasRoom) || (hasMoved && segment.isOnDisk))
      segment = new Segment(chest)
    this.adopt(segment, record)
    this.dirty.add(segment)
  }

  remove(entry: string): Segment | undefined {
    const found = this.find(entry)
    if (!found) return undefined
    const { segment, record } = found
    segment.records.delete(entry)
    segment.size -= sizeOf(record.snapshot)
    this.#byEntry.delete(entry)
    const uses = (this.#uses.get(record.facts.snapshot) ?? 1) - 1
    if (uses > 0) this.#uses.set(record.facts.snapshot, uses)
    else this.#uses.delete(record.facts.snapshot)
    this.dirty.add(segment)
    return segment
  }

  forgetChest(chest: string): void {
    this.#open.delete(chest)
  }
}
