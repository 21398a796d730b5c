import { chestLimits } from '../../shared/chests/limits'
import { messageOf } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Playground } from '../playground'
import type { ChestChange, Chests } from './api'
import { EntryValues } from './entry-values'
import { serveFetches } from './fetching'
import { chestHandlers } from './handlers'
import { addSaved, restoreChest, setSnapshot } from './lives'
import { paced } from './pacing'
import { Registry } from './registry'
import { Sessions } from './sessions'

export type { Chests } from './api'

export async function createChests(
  parts: Parts & { debug: Debugger; playground: Playground },
): Promise<Chests> {
  const registry = new Registry()
  const sessions = new Sessions(registry, parts)
  const values = new EntryValues(registry, sessions, parts.targets)
  serveFetches({ ...parts, registry, sessions, values })

  const refresh = paced(chestLimits.refreshDelay, () => parts.emit('chests.changed', {}))
  const observers = new Listeners<[ChestChange]>()
  const onFault = (error: unknown) => parts.report({ message: messageOf(error) })
  registry.onChange((change) => {
    refresh.ask()
    if (change.type === 'noted')
      observers.notify(onFault, { type: 'changed', entry: change.entry, formerChest: change.entry.chest })
    else if (change.type !== 'kept' && change.type !== 'counted' && change.type !== 'copied')
      observers.notify(onFault, change)
  })

  return {
    handlers: chestHandlers({ ...parts, registry, sessions, values, refresh: refresh.ask }),
    close: refresh.stop,
    all: () => [...registry.chests.values()],
    chest: (id) => registry.chests.get(id),
    named: (name) => registry.named(name),
    entry: (id) => registry.entries.get(id),
    entriesOf: (chest) => registry.entriesOf(chest),
    liveValue: async (id, owner) => (await values.valueOf(registry.entry(id), owner)).value,
    onChange: observers.add,
    setSnapshot: (id, facts, savedPreview) => setSnapshot(registry, id, facts, savedPreview),
    addChest: (chest) => restoreChest(registry, chest),
    addSaved: (chest, entries) => addSaved(registry, chest, entries),
    setCopier(copier) {
      values.copier = copier
    },
  }
}
