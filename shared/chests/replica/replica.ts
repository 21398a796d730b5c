import { idSource } from '../names'
import type { Chest } from '../public-types'
import { builtInChests } from '../records'
import { Holdings } from './holdings'
import type { Link } from './link'
import { NameTable, nameOf } from './name-table'
import type { Holding, LocalChest, LocalEntry } from './state'
import { Subscriptions } from './subscriptions'
import { Turns } from './turns'

export interface Surroundings {
  makeFace(replica: Replica, chest: LocalChest): Chest
  /** A whole number that differs from one process to the next. */
  salt?: number
  /** Where a warning goes when no workbench is attached. */
  warn(message: string): void
}

function describeFailure(error: unknown): string {
  try {
    return String(error)
  } catch {
    return 'a value that cannot be shown'
  }
}

/** The chests as one process knows them: its own values, and the names of everyone else's. It checks no rule. */
export class Replica {
  readonly chests = new Set<LocalChest>()
  readonly chestsById = new Map<string, LocalChest>()
  readonly names = new NameTable<LocalChest>()
  readonly entries = new Map<string, LocalEntry>()
  readonly holdings = new Holdings((holding) => this.change(() => this.noteCollected(holding)))
  readonly chestCounters = { strong: 0, weak: 0 }
  readonly turns = new Turns()
  readonly subscriptions = new Subscriptions(
    (chest) => this.faceOf(chest),
    (error) => this.warn(`A listener of Chest.subscribe threw ${describeFailure(error)}`),
  )
  readonly newId: () => string
  link: Link | undefined

  constructor(private readonly surroundings: Surroundings) {
    this.newId = idSource(surroundings.salt)
    for (const { id, name, weak } of builtInChests) this.nameChest(this.addChest(id, weak), name)
  }

  /** Runs a change by this process's own code. `whenWhole` runs before any listener can change things again. */
  change<Result>(change: () => Result, whenWhole?: () => void): Result {
    const result = this.turns.take(() => {
      const result = change()
      this.link?.flushIfDue()
      return result
    })
    whenWhole?.()
    this.subscriptions.deliver()
    return result
  }

  warn(message: string): void {
    ;(this.link?.attachment ?? this.surroundings).warn(message)
  }

  builtIn(id: string): LocalChest {
    return this.chestsById.get(id) as LocalChest
  }

  faceOf(chest: LocalChest): Chest {
    chest.faces[0] ??= this.surroundings.makeFace(this, chest)
    return chest.faces[0]
  }

  addChest(id: string, weak: boolean): LocalChest {
    const chest: LocalChest = {
      id,
      weak,
      usedName: undefined,
      listedName: undefined,
      counter: 0,
      keys: new NameTable(),
      entries: new Set(),
      faces: [],
    }
    this.chests.add(chest)
    this.chestsById.set(id, chest)
    return chest
  }

  nameChest(chest: LocalChest, usedName: string | undefined, listedName?: string): void {
    this.names.set(chest, usedName, listedName)
    // Made now, so that `Chest.named` writes nothing and completion may evaluate it.
    this.faceOf(chest)
    for (const face of chest.faces) Object.defineProperty(face, 'name', { value: nameOf(chest) })
  }

  /** It keeps its name, for the program that still has it. */
  dropChest(chest: LocalChest): void {
    const name = nameOf(chest)
    this.names.set(chest)
    chest.listedName = name
    this.chests.delete(chest)
    this.chestsById.delete(chest.id)
  }

  addEntry(id: string, chest: LocalChest): LocalEntry {
    const entry: LocalEntry = {
      id,
      chest,
      usedName: undefined,
      listedName: undefined,
      holding: undefined,
      state: 'live',
    }
    chest.entries.add(entry)
    this.entries.set(id, entry)
    return entry
  }

  /** The entry arrives with no name. */
  moveEntry(entry: LocalEntry, chest: LocalChest): void {
    entry.chest.keys.set(entry)
    if (entry.chest === chest) return
    entry.chest.entries.delete(entry)
    entry.chest = chest
    chest.entries.add(entry)
  }

  /** Gives the holding that the entry had, for the caller to adjust. */
  setHolding(entry: LocalEntry, holding: Holding | undefined): Holding | undefined {
    const former = entry.holding
    if (former === holding) return former
    if (former) former.entries = former.entries.filter((other) => other !== entry)
    entry.holding = holding
    // Unlike push, this leaves no spare room in each of 100,000 arrays.
    if (holding) holding.entries = holding.entries.concat(entry)
    return former
  }

  /** Gives the holding that the entry had, for the caller to adjust. */
  dropEntry(entry: LocalEntry): Holding | undefined {
    entry.chest.keys.set(entry)
    entry.chest.entries.delete(entry)
    this.entries.delete(entry.id)
    return this.setHolding(entry, undefined)
  }

  noteCollected(holding: Holding): void {
    const living = holding.entries.filter((entry) => entry.state !== 'collected')
    if (living.length === 0 && holding.keeping === 'not') return
    this.link?.report({ op: 'collected', holding: holding.id })
    for (const entry of living) {
      entry.state = 'collected'
      this.subscriptions.announce('updated', entry.chest)
    }
  }
}
