import { join, resolve } from 'node:path'
import type { Handlers } from '../../shared/contract/define'
import type { storeCommands } from '../../shared/contract/store'
import { compareCommands } from './comparisons'
import { createCopier } from './copies'
import { Folder } from './disk/folder'
import { restore } from './disk/restore'
import { Saver } from './disk/saver'
import { readSnapshotFile } from './disk/snapshot-files'
import { entryCommands } from './entry-commands'
import { exportCommands } from './exporting'
import { importFile } from './importing'
import { Snapshots, type StoreParts } from './snapshots'
import { Tasks } from './tasks'
import { variableCommands } from './variables'
import { Vault } from './vault'

export interface Store {
  handlers: Handlers<typeof storeCommands>
  /** Saves what is pending, and rejects if that fails. */
  close(): Promise<void>
}

export async function createStore(parts: StoreParts): Promise<Store> {
  const { chests } = parts
  const folder = new Folder(join(resolve(parts.dataDir), 'chests'), parts.report)
  const vault = new Vault((id) => readSnapshotFile(folder, id))
  const snapshots = new Snapshots(parts, vault)
  const saver = new Saver(parts, folder, snapshots, vault, await restore(folder, chests, vault))
  const tasks = new Tasks(parts.emit)
  chests.setCopier(createCopier(parts, snapshots))

  return {
    handlers: {
      'store.status': () => saver.status,
      async 'store.flush'() {
        await snapshots.settle()
        await saver.flush()
        return saver.status
      },
      'store.cancel': ({ task }) => tasks.cancel(task),
      'store.import': (input) => tasks.run(input.task, (task) => importFile(chests, vault, input, task)),
      ...entryCommands(parts, snapshots, tasks),
      ...exportCommands(parts, snapshots, vault, tasks),
      ...compareCommands(parts, snapshots, tasks),
      ...variableCommands(parts),
    },
    close: () => saver.close(),
  }
}
