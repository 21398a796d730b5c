import { isBuiltIn } from '../../../shared/chests/records'
import { messageOf } from '../../../shared/failure'
import { hasCode, makePrivateFolder } from '../../agent/store/files/private-files'
import { lockForWriting } from '../../agent/store/files/writer-lock'
import type { Chests, SavedEntry } from '../../chests/api'
import type { Vault } from '../vault'
import { type ListedChest, readCatalog } from './catalog'
import type { Folder } from './folder'
import { unfinishedFile } from './replace-file'
import {
  chestIdOfSegment,
  type EntryRecord,
  entryFactsSchema,
  Segment,
  Segments,
  segmentFormat,
} from './segments'
import { snapshotFileOf, snapshotIdOf } from './snapshot-files'

/** What was found on the disk, for the saver to carry on from. */
export interface Restored {
  segments: Segments
  /** The snapshots that have files of their own. */
  ownFiles: Set<string>
  isCatalogStale: boolean
  unlock(): void
}

/** Gives the function that lets the folder go. */
async function claim(folder: Folder): Promise<() => void> {
  try {
    makePrivateFolder(folder.path)
    const lock = await lockForWriting(folder.path, 'writer')
    if (lock.state === 'held') return lock.release
    folder.readOnly = `Another Chest Workbench (process ${lock.pid}) is using ${folder.path}, so this one saves nothing.`
  } catch (error) {
    folder.readOnly = `Chests cannot be saved in ${folder.path}: ${messageOf(error)}`
  }
  return () => undefined
}

function savedEntry({ facts, snapshot: lines }: EntryRecord, vault: Vault): SavedEntry {
  const {
    id,
    key,
    order,
    kind,
    preview,
    from,
    storedAt,
    isCopy,
    takenAt,
    placeholders,
    whileRunning,
    notes,
    place,
  } = facts
  vault.add({ lines: lines.length > 0 ? lines : undefined, place }, facts.snapshot)
  const snapshot = {
    state: 'taken',
    id: facts.snapshot,
    takenAt,
    placeholders,
    whileRunning,
    notes,
    onDisk: true,
  } as const
  return { id, key, order, kind, preview, from, storedAt, isCopy, snapshot }
}

async function readSegment(
  folder: Folder,
  segment: Segment,
  files: Set<string>,
  segments: Segments,
): Promise<string | undefined> {
  const { header, records, isDamaged } = await folder.read(segment.file, segmentFormat, entryFactsSchema)
  const whole = records.filter(
    ({ facts, snapshot }) => snapshot.length > 0 || files.has(snapshotFileOf(facts.snapshot)),
  )
  if (isDamaged)
    await folder.setAside(segment.file, `Entries that could still be read from it: ${whole.length}.`)
  for (const { facts } of records.length > whole.length
    ? records.filter((record) => !whole.includes(record))
    : [])
    folder.report({
      message: `The saved value ${facts.key} is lost: ${folder.pathOf(snapshotFileOf(facts.snapshot))} is missing or was damaged.`,
    })
  if (isDamaged || whole.length < records.length) segments.dirty.add(segment)
  for (const record of whole) {
    const twin = segments.find(record.facts.id)?.record
    if (twin && twin.facts.at >= record.facts.at) segments.dirty.add(segment)
    else {
      segments.remove(record.facts.id)
      segments.adopt(segment, record)
    }
  }
  return typeof header.chest === 'string' && header.chest.trim() ? header.chest : undefined
}

async function load(folder: Folder, chests: Chests, vault: Vault, restored: Restored): Promise<void> {
  const { segments, ownFiles } = restored
  const files = new Set(await folder.list())
  const catalog = await readCatalog(folder)
  const listed = new Map<string, Partial<ListedChest> & { name: string }>(
    catalog.chests.map((chest) => [chest.id, chest]),
  )
  const byChest = new Map<string, Segment[]>()
  // A file that was not understood may need a snapshot's file that nothing else does.
  let isAllRead = ![...files].some((file) => file.includes('.damaged-'))
  for (const file of files) {
    const chest = chestIdOfSegment(file)
    if (!chest || (isBuiltIn(chest) && chests.chest(chest)?.weak)) continue
    const segment = new Segment(chest, true, file)
    try {
      const name =
        (await readSegment(folder, segment, files, segments)) ?? chests.chest(chest)?.name ?? 'Recovered'
      if (!listed.has(chest) && segment.records.size > 0) listed.set(chest, { id: chest, name })
      byChest
        .set(chest, byChest.get(chest) ?? [])
        .get(chest)
        ?.push(segment)
    } catch (error) {
      folder.report({ message: messageOf(error) })
      isAllRead = false
    }
  }
  for (const [id, chest] of listed) {
    if (chests.chest(id)?.weak) continue
    chests.addChest(chest)
    const records = (byChest.get(id) ?? []).flatMap((segment) => [...segment.records.values()])
    // A kill may have come between making it memory only and deleting its files.
    if (chest.memoryOnly) for (const { facts } of records) segments.remove(facts.id)
    else
      chests.addSaved(
        id,
        records.sort((a, b) => a.facts.order - b.facts.order).map((record) => savedEntry(record, vault)),
      )
  }
  restored.isCatalogStale = catalog.isDamaged || listed.size > catalog.chests.length
  isAllRead &&= segments.dirty.size === 0
  for (const file of files) {
    const id = snapshotIdOf(file)
    if (id && (isAllRead || segments.uses(id))) ownFiles.add(id)
    if (unfinishedFile.test(file) && !folder.readOnly) await folder.remove(file)
  }
}

/** Puts the saved chests into the registry. Whatever is wrong with the folder, the workbench still opens. */
export async function restore(folder: Folder, chests: Chests, vault: Vault): Promise<Restored> {
  const restored: Restored = {
    segments: new Segments(),
    ownFiles: new Set(),
    isCatalogStale: false,
    unlock: await claim(folder),
  }
  try {
    await load(folder, chests, vault, restored)
  } catch (error) {
    // A folder that could not be made has its reason already.
    if (!folder.readOnly || !hasCode(error, 'ENOENT', 'ENOTDIR'))
      folder.readOnly = `No chest was opened from ${folder.path}, and none is saved there. ${messageOf(error)}`
  }
  if (folder.readOnly) folder.report({ message: folder.readOnly })
  return restored
}
