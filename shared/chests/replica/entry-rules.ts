import { WorkbenchError } from '../../failure'
import { KeyNotFoundError, missingKey, quoted } from '../errors'
import { numbered } from '../names'
import { clipboardId } from '../records'
import { heldValue, isCollected } from './holdings'
import { nameOf } from './name-table'
import type { Replica } from './replica'
import { isOwn, type LocalChest, type LocalEntry } from './state'

export function entryAt(chest: LocalChest, key: string): LocalEntry {
  const entry = chest.keys.get(key)
  if (!entry) throw new KeyNotFoundError(missingKey(nameOf(chest), key))
  return entry
}

function ownEntryOf(replica: Replica, chest: LocalChest, value: unknown): LocalEntry | undefined {
  return replica.holdings.find(value)?.entries.find((entry) => entry.chest === chest && isOwn(entry))
}

/** The entry that has this value, or else one that it is the copy of. */
export function entryOf(replica: Replica, chest: LocalChest, value: unknown): LocalEntry | undefined {
  return (
    ownEntryOf(replica, chest, value) ??
    replica.holdings.find(value)?.entries.find((entry) => entry.chest === chest)
  )
}

export function isAbsent(entry: LocalEntry): boolean {
  return !entry.holding && entry.state !== 'collected'
}

export function readEntry(entry: LocalEntry): unknown {
  if (!isAbsent(entry)) return entry.holding && heldValue(entry.holding)
  const [key, chest] = [quoted(nameOf(entry)), quoted(nameOf(entry.chest))]
  const fetch = `Bring a copy here with: await Chest.named(${chest}).fetch(${key})`
  const why = {
    live: `lives in another process. ${fetch}`,
    saved: `was saved from another run. ${fetch}`,
    gone: 'went with its process, and left no snapshot to fetch.',
  }[entry.state as 'live' | 'saved' | 'gone']
  throw new WorkbenchError('ValueNotHereError', `The value ${key} in chest ${chest} ${why}`)
}

/** Whether `put` must refuse: only another living value of this process is in the way. */
export function isKeyInUse(chest: LocalChest, key: string, value: unknown): boolean {
  const holding = chest.keys.used.get(key)?.holding
  if (!holding || chest.id === clipboardId) return false
  return !isCollected(holding) && !Object.is(heldValue(holding), value)
}

export function generateKey(replica: Replica, chest: LocalChest): string {
  const { name, number } = numbered(`${nameOf(chest)}_`, chest.counter, chest.keys)
  chest.counter = number
  replica.link?.reportCounter(chest.id, { op: 'countKeys', id: chest.id, counter: number })
  return name
}

export function rekeyEntry(replica: Replica, entry: LocalEntry, key: string): void {
  if (nameOf(entry) === key) return
  if (isOwn(entry) && entry.holding) {
    entry.chest.keys.set(entry, key)
    replica.link?.reportEntry(entry, entry.holding)
  } else {
    entry.chest.keys.set(entry, undefined, key)
    replica.link?.report({ op: 'rekey', id: entry.id, key })
  }
  replica.subscriptions.announce('updated', entry.chest)
}

/** The key must not be in use. Gives the entry if it is a new one. */
export function storeValue(
  replica: Replica,
  chest: LocalChest,
  key: string,
  value: unknown,
): LocalEntry | undefined {
  const known = ownEntryOf(replica, chest, value)
  const replaced = chest.id === clipboardId ? [...chest.entries] : [chest.keys.used.get(key)]
  for (const entry of replaced) if (entry && entry !== known) removeEntry(replica, entry)
  if (known) {
    rekeyEntry(replica, known, key)
    return undefined
  }
  const holding = replica.holdings.hold(value)
  const entry = replica.addEntry(replica.newId(), chest)
  replica.setHolding(entry, holding)
  chest.keys.set(entry, key)
  replica.link?.reportEntry(entry, holding)
  replica.holdings.adjust(holding)
  replica.subscriptions.announce('updated', chest)
  return entry
}

export function removeEntry(replica: Replica, entry: LocalEntry): void {
  const holding = replica.dropEntry(entry)
  if (holding) replica.holdings.adjust(holding)
  replica.link?.report({ op: 'remove', id: entry.id })
  replica.subscriptions.announce('updated', entry.chest)
}

export function emptyChest(replica: Replica, chest: LocalChest): void {
  for (const entry of chest.entries) {
    removeEntry(replica, entry)
    replica.turns.noteProgress()
  }
}
