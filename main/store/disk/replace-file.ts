import { randomBytes } from 'node:crypto'
import { open, rename, rm } from 'node:fs/promises'
import { privateFileMode } from '../../agent/store/files/private-files'

export const unfinishedFile = /\.[0-9a-f]{8}\.unfinished$/
const writeLength = 512 * 1024

/** All or nothing, and a piece at a time: the whole may be more than one string can hold. */
export async function replaceFile(path: string, pieces: Iterable<string>): Promise<void> {
  const temporary = `${path}.${randomBytes(4).toString('hex')}.unfinished`
  const handle = await open(temporary, 'wx', privateFileMode)
  try {
    try {
      let text = ''
      for (const piece of pieces) {
        text += piece
        if (text.length < writeLength) continue
        await handle.writeFile(text)
        text = ''
      }
      await handle.writeFile(text)
      await handle.sync()
    } finally {
      await handle.close()
    }
    await rename(temporary, path)
  } catch (error) {
    await rm(temporary, { force: true })
    throw error
  }
}
