import { defaultChestId } from '../../shared/chests/records'
import type { Handlers } from '../../shared/contract/define'
import type { Side, storeCommands } from '../../shared/contract/store'
import { WorkbenchError } from '../../shared/failure'
import type { Chests, Entry } from '../chests/api'
import { type Taken, taken } from './capture-pump'
import type { Copy, Snapshots, StoreParts } from './snapshots'
import type { Task, Tasks } from './tasks'

function entryWithId(chests: Chests, id: string): Entry {
  const entry = chests.entry(id)
  if (!entry) throw new WorkbenchError('KeyNotFoundError', 'This entry is no longer in a chest.')
  return entry
}

export interface SideCopy {
  copy: Copy
  entry?: Entry
  title: string
}

export async function copyOfSide(
  { chests }: StoreParts,
  snapshots: Snapshots,
  side: Side,
  task: Task,
): Promise<SideCopy> {
  if ('ref' in side) return { copy: await snapshots.ofValue(side.ref, task), title: side.title ?? 'value' }
  const entry = entryWithId(chests, side.entry)
  const isLive = entry.life.state === 'live' && !side.asStored
  const title = `${chests.chest(entry.chest)?.name}/${entry.key}`
  return { entry, title, copy: await (isLive ? snapshots.current(entry, task) : snapshots.stored(entry)) }
}

export function entryCommands(
  { chests }: StoreParts,
  snapshots: Snapshots,
  tasks: Tasks,
): Pick<Handlers<typeof storeCommands>, 'store.save' | 'store.freeze'> {
  async function takeNow(id: string, task: Task): Promise<Taken> {
    const entry = entryWithId(chests, id)
    if (entry.life.state !== 'live') throw new WorkbenchError('SnapshotError', `${entry.key} is not live.`)
    return taken((await snapshots.ofLive([entry], task)).get(id))
  }

  return {
    'store.save': ({ entry: id, task: name }) =>
      tasks.run(name, async (task) => {
        if (chests.chest(entryWithId(chests, id).chest)?.weak)
          throw new WorkbenchError('SnapshotError', 'A weak chest saves nothing. Freeze a copy instead.')
        const captured = await takeNow(id, task)
        chests.setSnapshot(entryWithId(chests, id).id, snapshots.keep(captured), captured.preview)
      }),

    'store.freeze': ({ entry: id, task: name }) =>
      tasks.run(name, async (task) => {
        const captured = await takeNow(id, task)
        const { chest, key, kind, from } = entryWithId(chests, id)
        const frozen = { key: `${key}_frozen`, kind, from, storedAt: captured.takenAt, isCopy: true }
        const [added] = chests.addSaved(chests.chest(chest)?.weak ? defaultChestId(false) : chest, [
          { ...frozen, preview: captured.preview, snapshot: snapshots.keep(captured) },
        ])
        return { entry: (added as Entry).id, key: (added as Entry).key }
      }),
  }
}
