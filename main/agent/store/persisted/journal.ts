import {
  closeSync,
  fdatasync,
  fdatasyncSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { promisify } from 'node:util'
import { WorkbenchError } from '../../../../shared/failure'
import type { Snapshot } from '../../../../shared/snapshot/graph'
import { hasCode, privateFileMode, syncFolder } from '../files/private-files'
import { type FileRecord, headerIn, headerLine, recordLine, recordsIn } from '../files/records'
import { persistedLimits } from './limits'
import type { Path } from './parts'

const format = 'chest-variable'
const syncData = promisify(fdatasync)
/** Windows renames nothing over an open file. So that it can be closed at any time, no sync runs in the background there. */
const mustCloseToReplace = () => process.platform === 'win32'

export interface Change {
  op: 'set' | 'delete'
  path: Path
  /** Empty for a deletion. */
  snapshot: Snapshot
}

function changeIn(record: FileRecord | undefined): Change | undefined {
  const { op, path } = Object(record?.facts) as Partial<Change>
  const isPath =
    Array.isArray(path) && path.every((key) => typeof key === 'string' || typeof key === 'number')
  return record && isPath && (op === 'set' || op === 'delete')
    ? { op, path, snapshot: record.snapshot }
    : undefined
}

function writeAll(file: number, text: string, position: number): number {
  const bytes = Buffer.from(text)
  for (let done = 0; done < bytes.length; )
    done += writeSync(file, bytes, done, bytes.length - done, position + done)
  return bytes.length
}

/**
 * A variable's file: its whole value, then each change since. A change is written before its call returns,
 * so no end of the process can lose it. Waiting for the disk itself happens in the background.
 */
export class Journal {
  #file: number | undefined
  #size = 0
  #compactAt = 0
  /** Also holds back the closing of a file until it is no longer in use. */
  #syncing = Promise.resolve()
  #isSyncQueued = false
  #syncFailure: unknown

  constructor(readonly path: string) {}

  get isBloated(): boolean {
    return this.#size > this.#compactAt
  }

  damagedAt(line: number): WorkbenchError {
    const advice = 'It is left as it is. Move it away to start afresh, or cut it before that line.'
    return new WorkbenchError('DamagedFileError', `${this.path} is damaged at line ${line}. ${advice}`)
  }

  /** What the file holds, without a torn last record; nothing when there is no file yet. */
  open(): Change[] {
    rmSync(`${this.path}.new`, { force: true })
    let bytes: Buffer
    try {
      bytes = readFileSync(this.path)
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return []
      throw error
    }
    if (!headerIn(bytes, format, this.path)) throw this.damagedAt(1)
    const lines = [...recordsIn(bytes)].map(({ record, end }) => ({ change: changeIn(record), end }))
    if (!lines.at(-1)?.change) lines.pop()
    const damaged = lines.length === 0 ? 0 : lines.findIndex(({ change }) => !change)
    if (damaged >= 0) throw this.damagedAt(damaged + 2)
    this.#file = openSync(this.path, 'r+')
    this.#size = lines.at(-1)?.end ?? 0
    this.#allowGrowthFrom(lines[0]?.end ?? 0)
    ftruncateSync(this.#file, this.#size)
    return lines.map(({ change }) => change as Change)
  }

  append({ op, path, snapshot }: Change): void {
    const file = this.#file as number
    try {
      this.#size += writeAll(file, recordLine({ op, path }, snapshot), this.#size)
    } catch (error) {
      ftruncateSync(file, this.#size)
      throw error
    }
    this.#queueSync()
  }

  /** Replaces the file, all at once, by one that has only this value. */
  rewrite(snapshot: Snapshot): void {
    // After a failure, the next try waits for as many changes again.
    this.#allowGrowthFrom(this.#size)
    const temporary = `${this.path}.new`
    const file = openSync(temporary, 'w', privateFileMode)
    try {
      const size = writeAll(file, headerLine(format) + recordLine({ op: 'set', path: [] }, snapshot), 0)
      fsyncSync(file)
      this.#replaceBy(temporary)
      this.#size = size
    } catch (error) {
      closeSync(file)
      rmSync(temporary, { force: true })
      throw error
    }
    this.#retire()
    this.#file = file
    this.#allowGrowthFrom(this.#size)
    syncFolder(dirname(this.path))
    this.#syncFailure = undefined
  }

  async flush(): Promise<void> {
    await this.#syncing
    if (this.#syncFailure) throw this.#syncFailure
  }

  async close(): Promise<void> {
    await this.#syncing
    this.#retire()
    await this.flush()
  }

  #replaceBy(temporary: string): void {
    const former = mustCloseToReplace() ? this.#file : undefined
    if (former !== undefined) {
      closeSync(former)
      this.#file = undefined
    }
    try {
      renameSync(temporary, this.path)
    } catch (error) {
      if (former !== undefined) this.#file = openSync(this.path, 'r+')
      throw error
    }
  }

  #allowGrowthFrom(size: number): void {
    this.#compactAt = size + Math.max(size, persistedLimits.journalSlack)
  }

  #retire(): void {
    const file = this.#file
    this.#file = undefined
    if (file !== undefined) this.#afterSync(() => closeSync(file))
  }

  #queueSync(): void {
    if (this.#isSyncQueued) return
    this.#isSyncQueued = true
    this.#afterSync(async () => {
      this.#isSyncQueued = false
      if (this.#file === undefined) return
      if (mustCloseToReplace()) fdatasyncSync(this.#file)
      else await syncData(this.#file)
    })
  }

  #afterSync(action: () => void | Promise<void>): void {
    this.#syncing = this.#syncing.then(action).catch((error) => {
      this.#syncFailure = error
    })
  }
}
