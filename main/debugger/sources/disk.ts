import { readFile, stat } from 'node:fs/promises'
import { isSourceFile } from '../../../shared/debugger/source-files'
import { debuggerLimits } from '../limits'
import { isPath } from './paths'

/** `undefined` unless it is a regular file: a pipe or a device could be read for ever. */
async function sizeOnDisk(path: string): Promise<number | undefined> {
  if (!isPath(path)) return undefined
  const found = await stat(path).catch(() => undefined)
  return found?.isFile() ? found.size : undefined
}

export async function isOnDisk(path: string): Promise<boolean> {
  return (await sizeOnDisk(path)) !== undefined
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() === true
}

export async function readBounded(path: string, maxBytes: number): Promise<string | undefined> {
  const size = await sizeOnDisk(path)
  if (size === undefined) return undefined
  if (size > maxBytes) throw new Error(`${path} is larger than ${maxBytes / 1e6} MB`)
  return readFile(path, 'utf8')
}

/** Targets choose these paths, so only what is named like source code is read. */
export async function readSourceFile(path: string): Promise<string | undefined> {
  if (!isSourceFile(path)) return undefined
  return (await readBounded(path, debuggerLimits.sourceBytes))?.replace(/^\uFEFF/, '')
}
