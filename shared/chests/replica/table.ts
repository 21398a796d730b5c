import { KeyNotFoundError, noSuchChest, quoted } from '../errors'
import { checkedKey, checkedName } from '../names'
import type { ChestTable, Clipboard } from '../public-types'
import { clipboardId, defaultChestId } from '../records'
import { createChest, findChest, findOrCreateChest } from './chest-rules'
import { nameOf } from './name-table'
import type { Replica } from './replica'

/** Its calls need no `this`, so that `promise.then(Chest.add)` works. */
function makeTable(replica: Replica, weak: boolean, weakTable?: ChestTable): ChestTable {
  const home = replica.faceOf(replica.builtIn(defaultChestId(weak)))
  const listeners = replica.subscriptions.listeners(weak)
  const all = () =>
    [...replica.chests]
      .filter((chest) => chest.weak === weak && chest.id !== clipboardId)
      .filter((chest) => replica.names.get(nameOf(chest)) === chest)
      .map((chest) => replica.faceOf(chest))

  const table: Omit<ChestTable, 'weak'> = {
    create(name) {
      const wanted = name === undefined ? undefined : checkedName(name)
      return replica.faceOf(replica.change(() => createChest(replica, weak, wanted)))
    },
    named(name) {
      const wanted = checkedName(name)
      const chest = findChest(replica, weak, wanted)
      if (chest) return replica.faceOf(chest)
      if (!replica.names.has(wanted)) throw noSuchChest(wanted)
      throw new KeyNotFoundError(`Chest ${quoted(wanted)} is not weak. Chest.named finds it.`)
    },
    default: home,
    clipboard: replica.faceOf(replica.builtIn(clipboardId)) as Clipboard,
    all,
    dictionary: () => new Map(all().map((chest) => [chest.name, chest])),
    inChest(name, key, value, options) {
      const wanted = checkedName(name)
      checkedKey(key, wanted)
      return replica
        .faceOf(replica.change(() => findOrCreateChest(replica, weak, wanted)))
        .put(key, value, options)
    },
    add: (value) => home.add(value),
    at: (key) => home.at(key),
    put: (key, value, options) => home.put(key, value, options),
    contents: () => home.contents(),
    remove: (value) => home.remove(value),
    removeNamed: (key) => home.removeNamed(key),
    subscribe(listener) {
      if (typeof listener !== 'function') throw new TypeError('Chest.subscribe takes a function.')
      listeners.add(listener)
      return () => table.unsubscribe(listener)
    },
    unsubscribe(listener) {
      listeners.delete(listener)
    },
  }
  const whole = Object.assign(table, { weak: weakTable ?? table }) as ChestTable
  for (const name of ['default', 'clipboard', 'weak']) Object.defineProperty(whole, name, { writable: false })
  return whole
}

export function makeChestTable(replica: Replica): ChestTable {
  return makeTable(replica, false, makeTable(replica, true))
}
