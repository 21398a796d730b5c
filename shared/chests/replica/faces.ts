import { messageOf } from '../../failure'
import { KeyNotFoundError, keyTaken, missingKey, ObjectNotInChestError, quoted } from '../errors'
import { checkedKey, checkedName, freeName } from '../names'
import type * as Public from '../public-types'
import { clipboardId } from '../records'
import { deleteChest, renameChest, reviveChest } from './chest-rules'
import {
  emptyChest,
  entryAt,
  entryOf,
  generateKey,
  isAbsent,
  isKeyInUse,
  readEntry,
  rekeyEntry,
  removeEntry,
  storeValue,
} from './entry-rules'
import { heldValue, isCollected } from './holdings'
import { nameOf } from './name-table'
import type { Replica } from './replica'
import { isOwn, type LocalChest, type LocalEntry } from './state'

interface Place {
  replica: Replica
  chest: LocalChest
}

/** Not a private field, so that inspecting or saving a chest does not lead into all the others. */
const places = new WeakMap<Chest, Place>()

/** Follows the chest through a merge, a revival or an undone deletion. */
function placeOf(face: Chest): Place {
  const place = places.get(face)
  if (!place) throw new TypeError('Call this method on its chest, as in (value) => chest.add(value).')
  for (;;) {
    const next = place.chest.successor ?? place.replica.chestsById.get(place.chest.id)
    if (!next || next === place.chest) return place
    place.chest = next
    if (!next.faces.includes(face)) next.faces.push(face)
  }
}

function change<Result>(face: Chest, work: (replica: Replica, chest: LocalChest) => Result): Result {
  const { replica } = placeOf(face)
  return replica.change(() => work(replica, placeOf(face).chest))
}

function living(replica: Replica, chest: LocalChest): LocalChest {
  return replica.chests.has(chest) ? chest : reviveChest(replica, chest)
}

/** Gives the key, or nothing if `pickKey` gives none. */
function store(
  face: Chest,
  value: unknown,
  pickKey: (replica: Replica, chest: LocalChest) => string | undefined,
): string | undefined {
  const { replica } = placeOf(face)
  let added: LocalEntry | undefined
  return replica.change(
    () => {
      const chest = living(replica, placeOf(face).chest)
      const key = pickKey(replica, chest)
      if (key !== undefined) added = storeValue(replica, chest, key, value)
      return key
    },
    () => added && replica.link?.attachment.stored(added, value),
  )
}

function notHeld(chest: LocalChest): string {
  return `Chest ${quoted(nameOf(chest))} has no key for this value.`
}

class Chest implements Public.Chest {
  declare readonly name: string

  constructor(replica: Replica, chest: LocalChest) {
    places.set(this, { replica, chest })
    Object.defineProperty(this, 'name', { value: nameOf(chest), enumerable: true, configurable: true })
  }

  rename(name: Public.ChestKey): void {
    const wanted = checkedName(name)
    change(this, (replica, chest) => {
      if (replica.chests.has(chest)) renameChest(replica, chest, wanted)
      else throw new KeyNotFoundError(`Chest ${quoted(this.name)} was deleted.`)
    })
  }

  add(value: unknown): string {
    return store(this, value, generateKey) as string
  }

  put<Result = never>(
    key: Public.ChestKey,
    value: unknown,
    options?: Public.PutOptions<Result>,
  ): string | Result {
    const wanted = checkedKey(key, this.name)
    const stored = store(this, value, (_, chest) => (isKeyInUse(chest, wanted, value) ? undefined : wanted))
    if (stored !== undefined) return stored
    if (options?.ifPresent) return options.ifPresent()
    throw keyTaken(this.name, wanted, freeName(wanted, placeOf(this).chest.keys))
  }

  at<Value = unknown>(key: Public.ChestKey): Value {
    return readEntry(entryAt(placeOf(this).chest, checkedKey(key, this.name))) as Value
  }

  async fetch<Value = unknown>(key: Public.ChestKey): Promise<Value> {
    const { replica, chest } = placeOf(this)
    const entry = entryAt(chest, checkedKey(key, this.name))
    const fetching =
      isOwn(entry) || entry.state === 'collected' ? undefined : replica.link?.attachment.fetch(entry)
    // With nothing to wait for, the promise is settled at once, so that a paused program can use it.
    if (fetching) await fetching
    return readEntry(entry) as Value
  }

  has(key: Public.ChestKey): boolean {
    return placeOf(this).chest.keys.has(checkedKey(key, this.name))
  }

  keyOf(value: unknown): string | undefined {
    const { replica, chest } = placeOf(this)
    const entry = entryOf(replica, chest, value)
    return entry && nameOf(entry)
  }

  contents(): Map<string, unknown> {
    const { chest } = placeOf(this)
    const contents = new Map<string, unknown>()
    for (const entry of chest.entries) {
      const key = nameOf(entry)
      if (entry.holding && !isCollected(entry.holding) && chest.keys.get(key) === entry)
        contents.set(key, heldValue(entry.holding))
    }
    return contents
  }

  remove(value: unknown): void {
    change(this, (replica, chest) => {
      const entry = entryOf(replica, chest, value)
      if (!entry) throw new KeyNotFoundError(notHeld(chest))
      removeEntry(replica, entry)
    })
  }

  removeNamed(key: Public.ChestKey): void {
    const wanted = checkedKey(key, this.name)
    change(this, (replica, chest) => {
      const entry = chest.keys.get(wanted)
      if (!entry) throw new ObjectNotInChestError(missingKey(this.name, wanted))
      removeEntry(replica, entry)
    })
  }

  renameValue(value: unknown, key: Public.ChestKey): void {
    const wanted = checkedKey(key, this.name)
    change(this, (replica, chest) => {
      const entry = entryOf(replica, chest, value)
      if (!entry)
        throw new ObjectNotInChestError(`${notHeld(chest)} It cannot be renamed to ${quoted(wanted)}.`)
      if ((chest.keys.get(wanted) ?? entry) !== entry)
        throw keyTaken(this.name, wanted, freeName(wanted, chest.keys))
      rekeyEntry(replica, entry, wanted)
    })
  }

  empty(): void {
    change(this, emptyChest)
  }

  delete(): void {
    change(this, (replica, chest) => {
      if (replica.chests.has(chest)) deleteChest(replica, chest)
    })
  }

  inspectAt(key: Public.ChestKey): void {
    const { replica, chest } = placeOf(this)
    const entry = entryAt(chest, checkedKey(key, this.name))
    const inspect = (value: unknown) => replica.link?.attachment.inspect(value, entry)
    if (isAbsent(entry)) this.fetch(key).then(inspect, (error) => replica.warn(messageOf(error)))
    else inspect(readEntry(entry))
  }
}

class Clipboard extends Chest implements Public.Clipboard {
  get last(): unknown {
    const entry = [...placeOf(this).chest.entries].at(-1)
    return entry && readEntry(entry)
  }
}

export function makeFace(replica: Replica, chest: LocalChest): Public.Chest {
  return chest.id === clipboardId ? new Clipboard(replica, chest) : new Chest(replica, chest)
}
