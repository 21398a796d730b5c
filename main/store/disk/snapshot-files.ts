import { z } from 'zod'
import { WorkbenchError } from '../../../shared/failure'
import type { Snapshot } from '../../../shared/snapshot/graph'
import type { Folder } from './folder'

const format = 'chest-snapshot'

export const snapshotFileOf = (id: string) => `${id}.snapshot`
export const snapshotIdOf = (file: string) => /^([\w-]+)\.snapshot$/.exec(file)?.[1]

export function writeSnapshotFile(folder: Folder, id: string, lines: Snapshot): Promise<void> {
  return folder.write(
    snapshotFileOf(id),
    format,
    lines.map((line, index) => ({ facts: index, snapshot: [line] })),
  )
}

export async function readSnapshotFile(folder: Folder, id: string): Promise<Snapshot> {
  const file = snapshotFileOf(id)
  const { records, isDamaged } = await folder.read(file, format, z.number())
  if (!isDamaged && records.every(({ facts }, index) => facts === index))
    return records.flatMap(({ snapshot }) => snapshot)
  await folder.setAside(file, 'The value that it held cannot be read.')
  if (!folder.readOnly) await folder.remove(file)
  throw new WorkbenchError(
    'DamagedFileError',
    `This value cannot be read: ${folder.pathOf(file)} is damaged.`,
  )
}
