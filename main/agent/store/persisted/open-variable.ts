import type { Part } from '../../../../shared/contract/store'
import { messageOf, WorkbenchError } from '../../../../shared/failure'
import { type Cell, GraphNode, type Snapshot } from '../../../../shared/snapshot/graph'
import { readSnapshot } from '../../../../shared/snapshot/reader'
import { finish } from '../../../../shared/snapshot/steps'
import { writeSnapshot } from '../../../../shared/snapshot/writer'
import { Capture } from '../snapshot/capture'
import { ClassLinks } from '../snapshot/class-links'
import { frozenCopy } from './frozen-copy'
import type { Change, Journal } from './journal'
import { partView, partViews } from './part-views'
import { cellsAlong, type PartKey, type Path, partsOf } from './parts'
import type { ShelvedVariable } from './shelf'

interface Watcher {
  path: Path
  last: Cell
  listener(value: unknown): void
}

const snapshotOf = (cell: Cell) => finish(writeSnapshot(cell))

function isEqual(left: Cell, right: Cell): boolean {
  if (Object.is(left, right)) return true
  if (typeof left !== 'object' || typeof right !== 'object') return false
  return snapshotOf(left).join() === snapshotOf(right).join()
}

/** A variable between `open` and `close`. Its value is kept as a graph, which no one else can reach. */
export class OpenVariable implements ShelvedVariable {
  #root: Cell
  #isWriting = false
  readonly #watchers = new Set<Watcher>()
  readonly #classes = new ClassLinks()
  readonly #warned = new Set<string>()
  #copies = new WeakMap<GraphNode, unknown>()

  constructor(
    readonly name: string,
    readonly journal: Journal,
    private readonly onChange: () => void,
  ) {}

  get file(): string {
    return this.journal.path
  }

  load(ifNew: () => unknown): void {
    const changes = this.journal.open()
    if (changes.length === 0) {
      const snapshot = this.#capture([], ifNew())
      this.journal.rewrite(snapshot)
      changes.push({ op: 'set', path: [], snapshot })
    }
    for (const [index, change] of changes.entries()) {
      try {
        this.#prepare(change)()
      } catch {
        throw this.journal.damagedAt(index + 2)
      }
    }
  }

  outline(): Part {
    return partView(this.name, this.#root)
  }

  parts(path: Path, offset: number, count: number): Part[] {
    return partViews(this.#at(path), offset, count)
  }

  read(path: Path): unknown {
    const cell = this.#at(path)
    if (cell === null || typeof cell !== 'object') return cell
    if (cell instanceof GraphNode && this.#copies.has(cell)) return this.#copies.get(cell)
    const { value, isSealed, notes } = frozenCopy(cell, this.#classes)
    if (isSealed && cell instanceof GraphNode) this.#copies.set(cell, value)
    for (const note of notes) this.#warn(note)
    return value
  }

  write(path: Path, value: unknown): void {
    const isPrimitive = value === null || (typeof value !== 'object' && typeof value !== 'function')
    if (isPrimitive && value !== undefined && Object.is(this.#at(path), value)) return
    this.#commit({ op: 'set', path, snapshot: this.#capture(path, value) })
  }

  delete(path: Path): boolean {
    const exists = this.#holderOf(path).has(path.at(-1) as PartKey)
    if (exists) this.#commit({ op: 'delete', path, snapshot: [] })
    return exists
  }

  watch(path: Path, listener: (value: unknown) => void): () => void {
    const watcher = { path, listener, last: this.#at(path) }
    this.#watchers.add(watcher)
    return () => void this.#watchers.delete(watcher)
  }

  compact(): void {
    this.#exclusively(() => this.journal.rewrite(snapshotOf(this.#root)))
  }

  describe(path: Path): string {
    const steps = path.map((key) =>
      /^[a-z_$][\w$]*$/i.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`,
    )
    return this.name + steps.join('')
  }

  #at(path: Path): Cell {
    return cellsAlong(this.#root, path).at(-1)
  }

  #capture(path: Path, value: unknown): Snapshot {
    const capture = new Capture()
    finish(capture.run(value))
    if (capture.placeholders === 0) return capture.writer.lines
    const message = `${this.describe(path)} cannot take this value, since part of it cannot be saved: ${capture.firstPlaceholder}.`
    throw new WorkbenchError('UnpersistableValueError', message)
  }

  #holderOf(path: Path) {
    const parts = path.length > 0 && partsOf(this.#at(path.slice(0, -1)))
    if (parts) return parts
    const holder = this.describe(path.slice(0, -1))
    throw new WorkbenchError(
      'PersistedPathError',
      `Cannot change ${this.describe(path)}: ${holder} is not an object, an array or a Map.`,
    )
  }

  /** Checks a change, and gives the function that makes it. */
  #prepare({ op, path, snapshot }: Change): () => void {
    const cell = op === 'set' ? finish(readSnapshot(snapshot, 'any size')) : undefined
    if (op === 'set' && path.length === 0)
      return () => {
        this.#root = cell
      }
    const parts = this.#holderOf(path)
    const key = path.at(-1) as PartKey
    const refusal = op === 'set' ? parts.refusal?.(key) : parts.has(key) ? undefined : 'there is no such part'
    if (refusal)
      throw new WorkbenchError('PersistedPathError', `Cannot change ${this.describe(path)}: ${refusal}.`)
    return op === 'set' ? () => parts.set(key, cell) : () => parts.delete(key)
  }

  #commit(change: Change): void {
    // An edit from the workbench can arrive in the middle of the program's own write.
    if (this.#isWriting)
      throw new WorkbenchError('PersistedBusyError', 'The program is writing this variable. Try again.')
    const apply = this.#prepare(change)
    const holders = cellsAlong(this.#root, change.path).slice(0, -1)
    this.#exclusively(() => {
      this.journal.append(change)
      apply()
      this.#copies = new WeakMap()
    })
    try {
      if (this.journal.isBloated) this.compact()
    } catch (error) {
      this.#warn(`Its journal could not be compacted: ${messageOf(error)}`)
    }
    this.onChange()
    this.#notify(holders)
  }

  #exclusively(write: () => void): void {
    this.#isWriting = true
    try {
      write()
    } finally {
      this.#isWriting = false
    }
  }

  #notify(changedInside: Cell[]): void {
    for (const watcher of [...this.#watchers]) {
      const { last } = watcher
      watcher.last = this.#at(watcher.path)
      const isChanged = changedInside.includes(watcher.last) || !isEqual(last, watcher.last)
      try {
        if (isChanged && this.#watchers.has(watcher)) watcher.listener(this.read(watcher.path))
      } catch (error) {
        this.#warn(`A watcher of ${this.describe(watcher.path)} threw: ${messageOf(error)}`)
      }
    }
  }

  /** For what has no caller to throw to. Each is said once. */
  #warn(text: string): void {
    if (!this.#warned.has(text))
      process.emitWarning(`Persisted variable '${this.name}': ${text}`, 'ChestWarning')
    this.#warned.add(text)
  }
}
