import { constants } from 'node:fs'
import { open } from 'node:fs/promises'
import { basename } from 'node:path'
import { chestLimits } from '../../shared/chests/limits'
import { messageOf, toFailure, WorkbenchError } from '../../shared/failure'
import { formatOf } from '../../shared/formats'
import { decodeText } from '../../shared/formats/decode-text'
import type { FileContents, FileEntry } from '../../shared/formats/format'
import { isNode, nodesOf } from '../../shared/snapshot/graph'
import { megabytes } from '../../shared/snapshot/limits'
import { kindOfCell, previewOfCell } from '../../shared/snapshot/preview'
import { readSnapshot } from '../../shared/snapshot/reader'
import type { Steps } from '../../shared/snapshot/steps'
import { packPreview } from '../../shared/values/packed-preview'
import type { Chests, SavedEntry } from '../chests/api'
import { each, inSlices } from './in-slices'
import type { TakenFacts } from './snapshots'
import type { Task } from './tasks'
import type { Vault } from './vault'

const entriesAtOnce = 2000

async function readBounded(file: string, maxSize: number): Promise<Buffer> {
  // Opening a pipe would otherwise wait for a writer.
  const handle = await open(file, constants.O_RDONLY | constants.O_NONBLOCK)
  try {
    const stats = await handle.stat()
    if (!stats.isFile()) throw new WorkbenchError('NotAFileError', 'it is not a file')
    if (stats.size > maxSize)
      throw new WorkbenchError('TooLargeError', `it is larger than ${megabytes(maxSize)}`)
    return await handle.readFile()
  } finally {
    await handle.close()
  }
}

type Described = { file: FileEntry; entry: SavedEntry; facts: Omit<TakenFacts, 'id'> }

function* describe({ name, entries }: FileContents, fileName: string): Steps<Described[]> {
  if ([name, ...entries.map(({ key }) => key)].some(({ length }) => length > chestLimits.nameLength))
    throw new WorkbenchError(
      'TooLargeError',
      `a key in it is longer than ${chestLimits.nameLength} characters`,
    )
  const described: Described[] = []
  const storedAt = Date.now()
  for (const file of entries) {
    const root = yield* readSnapshot(file.snapshot)
    const placeholders = (yield* nodesOf(root)).filter((node) => isNode(node, 'placeholder')).length
    const { key, origin = fileName, takenAt = storedAt, whileRunning = false } = file
    const preview = packPreview(previewOfCell(root))
    described.push({
      file,
      entry: { key, kind: kindOfCell(root), preview, from: origin, storedAt, isCopy: false },
      facts: { state: 'taken', takenAt, placeholders, whileRunning, onDisk: false },
    })
  }
  return described
}

async function readEntries(file: string, asOneValue: boolean, { signal }: Task) {
  const fileName = basename(file)
  const format = formatOf(fileName)
  try {
    const text = decodeText(await readBounded(file, format.maxSize))
    const name = fileName.replace(/\.[^.]*$/, '').trim() || 'imported'
    const contents = await inSlices(format.read(text, { name, asOneValue }), signal)
    return { name: contents.name, described: await inSlices(describe(contents, fileName), signal) }
  } catch (error) {
    signal?.throwIfAborted()
    const { name, details } = toFailure(error)
    throw new WorkbenchError(name, `Nothing was imported from ${fileName}: ${messageOf(error)}.`, details)
  }
}

/** The whole file is read and checked before the first entry is added. */
export async function importFile(
  chests: Chests,
  vault: Vault,
  { file, into }: { file: string; into?: string },
  task: Task,
) {
  if (into !== undefined && chests.named(into).weak)
    throw new WorkbenchError('WeakChestError', `${into} is a weak chest, which cannot hold saved values.`)
  const { name, described } = await readEntries(file, into !== undefined, task)
  const chest = into === undefined ? chests.addChest({ name }) : chests.named(into)
  const starts = Array.from(
    { length: Math.ceil(described.length / entriesAtOnce) },
    (_, i) => i * entriesAtOnce,
  )
  const add = (start: number) =>
    chests.addSaved(
      chest.id,
      described.slice(start, start + entriesAtOnce).map(({ file: { snapshot, place }, entry, facts }) => ({
        ...entry,
        snapshot: {
          ...facts,
          id: vault.add({ lines: snapshot, place: into === undefined ? place : undefined }),
        },
      })),
    )
  let first: string | undefined
  await inSlices(
    each(starts, (start) => {
      const added = add(start)
      first ??= added[0]?.id
    }),
  )
  return { chest: chest.name, entries: described.length, first }
}
