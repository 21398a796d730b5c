import { basename } from 'node:path'
import type { Handlers } from '../../shared/contract/define'
import type { Exported, storeCommands } from '../../shared/contract/store'
import { messageOf, WorkbenchError } from '../../shared/failure'
import { formatOf } from '../../shared/formats'
import type { FileContents, FileEntry } from '../../shared/formats/format'
import type { Entry } from '../chests/api'
import { replaceFile } from './disk/replace-file'
import { copyOfSide } from './entry-commands'
import { inSlices } from './in-slices'
import type { Copy, Snapshots, StoreParts } from './snapshots'
import type { Task, Tasks } from './tasks'
import type { Vault } from './vault'

async function write(
  file: string,
  contents: FileContents,
  placeholders: number,
  { signal }: Task,
): Promise<Exported> {
  const { pieces, losses } = await inSlices(formatOf(basename(file)).write(contents), signal)
  signal?.throwIfAborted()
  try {
    await replaceFile(file, pieces)
  } catch (error) {
    throw new WorkbenchError('ExportError', `Could not write ${file}: ${messageOf(error)}`)
  }
  if (placeholders > 0)
    losses.unshift(`Functions, sockets and the like are only placeholders (${placeholders}).`)
  return { losses }
}

export function exportCommands(
  parts: StoreParts,
  snapshots: Snapshots,
  vault: Vault,
  tasks: Tasks,
): Pick<Handlers<typeof storeCommands>, 'store.export' | 'store.exportValue'> {
  const fileEntry = (key: string, { lines, takenAt, whileRunning }: Copy, entry?: Entry): FileEntry => ({
    key,
    snapshot: lines,
    place: entry?.snapshot?.state === 'taken' ? vault.get(entry.snapshot.id)?.place : undefined,
    takenAt,
    origin: entry?.from.slice(0, 1000),
    whileRunning: whileRunning || undefined,
  })

  async function exportChest(name: string, file: string, task: Task): Promise<Exported> {
    formatOf(basename(file))
    const chest = parts.chests.named(name)
    const listed = [...parts.chests.entriesOf(chest.id)]
    const live = await snapshots.ofLive(listed, task)
    const entries: FileEntry[] = []
    let [placeholders, valueless] = [0, 0]
    for (const entry of listed) {
      const captured = live.get(entry.id)
      if (captured && 'reason' in captured)
        throw new WorkbenchError('SnapshotError', `${entry.key}: ${captured.reason}`)
      const copy =
        captured?.state === 'taken'
          ? captured
          : entry.life.state === 'saved' && (await snapshots.stored(entry))
      if (copy) {
        entries.push(fileEntry(entry.key, copy, entry))
        placeholders += copy.placeholders
      } else valueless++
    }
    const { losses } = await write(file, { name: chest.name, entries }, placeholders, task)
    if (valueless > 0) losses.push(`Entries whose value is collected or gone are left out (${valueless}).`)
    return { losses }
  }

  return {
    'store.export': ({ chest, file, task }) =>
      tasks.run(task, (running) => exportChest(chest, file, running)),
    'store.exportValue': ({ value, file, task: taskName }) =>
      tasks.run(taskName, async (task) => {
        formatOf(basename(file))
        const { copy, entry, title } = await copyOfSide(parts, snapshots, value, task)
        const name = entry?.key ?? (title.trim() || 'value')
        return write(
          file,
          { name, entries: [{ ...fileEntry(name, copy, entry), place: 'whole' }] },
          copy.placeholders,
          task,
        )
      }),
  }
}
