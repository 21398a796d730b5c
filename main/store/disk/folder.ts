import { copyFile, open, readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { z } from 'zod'
import type { Problem } from '../../../shared/contract/settings'
import { WorkbenchError } from '../../../shared/failure'
import type { Snapshot } from '../../../shared/snapshot/graph'
import { type FileRecord, headerIn, headerLine, recordLine, recordsIn } from '../../agent/store/files/records'
import { each, inSlices } from '../in-slices'
import { replaceFile } from './replace-file'

export interface Contents<Facts> {
  header: Record<string, unknown>
  /** Those that passed their checks. */
  records: { facts: Facts; snapshot: Snapshot }[]
  isDamaged: boolean
}

/** The folder of saved chests. Each file is a header, which counts its records, and then one record to a line. */
export class Folder {
  /** Why nothing may be written, if so. */
  readOnly: string | undefined

  constructor(
    readonly path: string,
    readonly report: (problem: Problem) => void,
  ) {}

  pathOf(file: string): string {
    return join(this.path, file)
  }

  list(): Promise<string[]> {
    return readdir(this.path)
  }

  /** Throws `NewerVersionError`. */
  async read<Facts>(file: string, format: string, schema: z.ZodType<Facts>): Promise<Contents<Facts>> {
    const bytes = await readFile(this.pathOf(file))
    const header = headerIn(bytes, format, this.pathOf(file))
    const records: Contents<Facts>['records'] = []
    let lines = 0
    const check = ({ record }: { record: FileRecord | undefined }) => {
      const checked = record && schema.safeParse(record.facts)
      if (record && checked?.success) records.push({ facts: checked.data, snapshot: record.snapshot })
      lines++
    }
    await inSlices(each(recordsIn(bytes), check))
    return { header: header ?? {}, records, isDamaged: header?.records !== lines || records.length !== lines }
  }

  write(file: string, format: string, records: readonly FileRecord[], details?: object): Promise<void> {
    if (this.readOnly) throw new WorkbenchError('ReadOnlyError', this.readOnly)
    function* lines() {
      yield headerLine(format, { ...details, records: records.length })
      for (const { facts, snapshot } of records) yield recordLine(facts, snapshot)
    }
    return replaceFile(this.pathOf(file), lines())
  }

  remove(file: string): Promise<void> {
    return rm(this.pathOf(file), { force: true })
  }

  /** Makes the renames so far outlast a power cut. Windows cannot open a folder, and journals its renames. */
  async sync(): Promise<void> {
    if (process.platform === 'win32') return
    const handle = await open(this.path, 'r')
    await handle.sync().finally(() => handle.close())
  }

  /** Keeps a copy that nothing will overwrite, and says so. */
  async setAside(file: string, consequence: string): Promise<void> {
    const path = this.pathOf(file)
    if (this.readOnly) return this.report({ message: `${path} is damaged. ${consequence}` })
    const aside = `${path}.damaged-${Date.now()}`
    await copyFile(path, aside)
    this.report({ message: `${path} is damaged, and was set aside as ${aside}. ${consequence}` })
  }
}
