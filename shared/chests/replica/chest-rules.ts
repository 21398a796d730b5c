import { nameTaken } from '../errors'
import { chestPrefix, freeName, numbered } from '../names'
import { isBuiltIn } from '../records'
import { emptyChest } from './entry-rules'
import { nameOf } from './name-table'
import type { Replica } from './replica'
import type { LocalChest } from './state'

function generateName(replica: Replica, weak: boolean): string {
  const kind = weak ? 'weak' : 'strong'
  const { name, number } = numbered(chestPrefix(weak), replica.chestCounters[kind], replica.names)
  replica.chestCounters[kind] = number
  replica.link?.reportCounter(`${kind} chests`, { op: 'countChests', weak, counter: number })
  return name
}

/** Only a name that this process gave is in the way. A chest that someone else made is adopted. */
export function createChest(replica: Replica, weak: boolean, wanted: string | undefined): LocalChest {
  const name = wanted ?? generateName(replica, weak)
  if (replica.names.used.has(name)) throw nameTaken(name, freeName(name, replica.names))
  const listed = replica.names.get(name)
  const adopted = listed?.weak === weak && listed.usedName === undefined ? listed : undefined
  const chest = adopted ?? replica.addChest(replica.newId(), weak)
  replica.nameChest(chest, name, chest.listedName)
  if (!adopted) replica.link?.report({ op: 'create', id: chest.id, name, weak })
  replica.subscriptions.announce('created', chest)
  return chest
}

/** The strong table also finds weak chests. The weak one finds no strong chest, which would hide a leak. */
export function findChest(replica: Replica, weak: boolean, name: string): LocalChest | undefined {
  const chest = replica.names.get(name)
  return weak && !chest?.weak ? undefined : chest
}

export function findOrCreateChest(replica: Replica, weak: boolean, name: string): LocalChest {
  return findChest(replica, weak, name) ?? createChest(replica, weak, name)
}

/** A program that goes on storing in a chest that was deleted gets it back. */
export function reviveChest(replica: Replica, chest: LocalChest): LocalChest {
  const namesake = findChest(replica, chest.weak, nameOf(chest))
  const revived = namesake ?? createChest(replica, chest.weak, nameOf(chest))
  if (!namesake) revived.faces = chest.faces
  revived.counter = Math.max(revived.counter, chest.counter)
  chest.successor = revived
  return revived
}

export function renameChest(replica: Replica, chest: LocalChest, name: string): void {
  if (nameOf(chest) === name) return
  if ((replica.names.get(name) ?? chest) !== chest) throw nameTaken(name, freeName(name, replica.names))
  replica.nameChest(chest, name)
  replica.link?.report({ op: 'rename', id: chest.id, name })
  replica.subscriptions.announce('updated', chest)
}

export function deleteChest(replica: Replica, chest: LocalChest): void {
  if (isBuiltIn(chest.id)) return
  emptyChest(replica, chest)
  replica.dropChest(chest)
  replica.link?.report({ op: 'delete', id: chest.id })
  replica.subscriptions.announce('removed', chest)
}
