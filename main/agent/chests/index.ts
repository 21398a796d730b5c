import { checkedName } from '../../../shared/chests/names'
import { attach, detach } from '../../../shared/chests/replica/attaching'
import { findOrCreateChest } from '../../../shared/chests/replica/chest-rules'
import { heldValue, isCollected } from '../../../shared/chests/replica/holdings'
import { isOwn, type LocalEntry } from '../../../shared/chests/replica/state'
import { Listeners } from '../../../shared/listeners'
import type { Agent } from '../core/agent'
import { defineProperty, deleteProperty } from '../values/intrinsics'
import { realGlobal } from '../values/own-session'
import { ownValue } from '../values/properties'
import type { AgentChests, Stored } from './api'
import { attachmentOf } from './attachment'
import { chestHandlers } from './handlers'
import { processChests, processChestsKey } from './process-chests'
import { tagsOf } from './showing'

function read(entry: LocalEntry | undefined): { value: unknown } | undefined {
  const isHere = entry?.holding && isOwn(entry) && !isCollected(entry.holding)
  return isHere && entry.holding ? { value: heldValue(entry.holding) } : undefined
}

function storedOf({ id, chest }: LocalEntry, value: unknown, by: Stored['by']): Stored {
  return { entry: id, chest: chest.id, weak: chest.weak, value, by }
}

export function installChests(agent: Agent, _earlier: object): AgentChests {
  const shared = processChests()
  const { replica, Chest } = shared
  const storing = new Listeners<[Stored]>()
  const announce = (entry: LocalEntry, value: unknown) =>
    storing.notify(agent.report, storedOf(entry, value, agent.acting ? 'workbench' : 'program'))
  const link = attach(replica, attachmentOf(agent, announce))
  const flush = () => void replica.turns.interrupt(() => link.flush())

  const global = realGlobal()
  const isGlobal = !('Chest' in global)
  if (isGlobal) defineProperty(global, 'Chest', { value: Chest, configurable: true, writable: true })
  agent.names.set('Chest', Chest)
  agent.tagsOf = (value) => tagsOf(replica, value)
  agent.onFlush(flush)
  agent.onDispose(() => {
    detach(replica, link)
    if (isGlobal && ownValue(global, 'Chest') === Chest) deleteProperty(global, 'Chest')
    if (!shared.isImported) deleteProperty(global, processChestsKey)
  })

  return {
    flush,
    handlers: chestHandlers(agent, replica, link, (entry) => {
      const held = read(entry)
      if (held) announce(entry, held.value)
    }),
    read: (id) => read(replica.entries.get(id)),
    onStored(listener) {
      for (const entry of replica.entries.values()) {
        const held = read(entry)
        if (held) listener(storedOf(entry, held.value, 'program'))
      }
      storing.add(listener)
    },
    collect(chestName, value) {
      const name = checkedName(chestName)
      return replica.faceOf(replica.change(() => findOrCreateChest(replica, false, name))).add(value)
    },
  }
}
