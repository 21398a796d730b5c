import { z } from 'zod'
import type { ChestRecord } from '../../../shared/chests/records'
import { chestIdSchema } from '../../../shared/contract/chests'
import { hasCode } from '../../agent/store/files/private-files'
import type { Contents, Folder } from './folder'

const file = 'catalog'
const format = 'chest-catalog'
const chestSchema = z.object({
  id: chestIdSchema,
  name: z.string().regex(/\S/),
  memoryOnly: z.boolean(),
  counter: z.int().nonnegative(),
})
export type ListedChest = z.infer<typeof chestSchema>

/** The strong chests, in order, without their entries. Throws `NewerVersionError`. */
export async function readCatalog(folder: Folder): Promise<{ chests: ListedChest[]; isDamaged: boolean }> {
  let contents: Contents<ListedChest>
  try {
    contents = await folder.read(file, format, chestSchema)
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return { chests: [], isDamaged: false }
    throw error
  }
  if (contents.isDamaged)
    await folder.setAside(
      file,
      'No value is lost, but a chest may have an earlier name, and may no longer be memory only.',
    )
  return { chests: contents.records.map(({ facts }) => facts), isDamaged: contents.isDamaged }
}

export function writeCatalog(folder: Folder, chests: readonly ChestRecord[]): Promise<void> {
  const records = chests
    .filter(({ weak }) => !weak)
    .map(({ id, name, memoryOnly, counter }) => ({ facts: { id, name, memoryOnly, counter }, snapshot: [] }))
  return folder.write(file, format, records)
}
