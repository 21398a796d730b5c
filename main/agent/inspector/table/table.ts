import { type CsvCell, csvRecord, csvStart } from '../../../../shared/formats/csv'
import type { Arrangement, Slice } from '../../../../shared/inspector/jobs'
import { inspectorLimits } from '../../../../shared/inspector/limits'
import type { AnswerTo } from '../../../../shared/inspector/queries'
import type { Value, ValueKind } from '../../../../shared/values/value'
import { mapGet } from '../../values/intrinsics'
import { type Item, itemCountOf, itemsOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import type { Slot } from '../../values/slots'
import type { Witness } from '../live/witness'
import { eachItem, keyLabel } from '../members'
import type { Work } from '../work'
import { cellText, compareKeys, type SortKey, sortKeyOf } from './cell-order'
import { absent, addColumns, type Column, cellOf, cellsOf } from './columns'
import { type Condition, parseFilter } from './filter'
import { slicedSort } from './sliced-sort'

interface Entry {
  index: number
  key?: unknown
  value?: unknown
}

/** The records that passed the filter: their indices, and a Map's keys or a Set's members. */
interface Arranged {
  indices: number[]
  members: unknown[]
  order: Uint32Array
}

const recordsPerStep = 32

function* inBatches(entries: Iterable<Entry>): Generator<Entry[]> {
  let batch: Entry[] = []
  for (const entry of entries) {
    if (batch.push(entry) < recordsPerStep) continue
    yield batch
    batch = []
  }
  if (batch.length > 0) yield batch
}

function columnOf(entries: Entry[], column: Column): unknown[] {
  return cellsOf(
    entries.map(({ value }) => value),
    column,
  )
}

function csvCell(cell: unknown): CsvCell {
  if (cell === absent || cell === undefined || cell === null) return undefined
  return typeof cell === 'number' || typeof cell === 'bigint' ? cell : cellText(cell)
}

/** A collection of records as rows and columns. It keeps an order; the cells are read as they are now. */
export class Table {
  readonly #kind: ValueKind
  readonly #columns = new Map<string, Column>()
  #arranged: Arranged | undefined

  constructor(private readonly collection: object) {
    this.#kind = kindOf(collection)
    for (const { value } of this.#entries(0, inspectorLimits.sampledRecords)) addColumns(this.#columns, value)
  }

  page(offset: number, count: number, describe: (value: unknown) => Value): AnswerTo<'table'> {
    const entries = this.#entries(offset, count)
    for (const { value } of entries) addColumns(this.#columns, value)
    const columns = [...this.#columns.values()]
    const records = entries.map(({ index, key, value }) => ({
      index,
      name: this.#kind === 'map' ? keyLabel(key) : `${index}`,
      value: describe(value),
      cells: columns
        .map((column) => cellOf(value, column))
        .map((cell) => (cell === absent ? null : describe(cell))),
    }))
    const unfiltered = itemCountOf(this.collection, this.#kind)
    const total = this.#arranged?.order.length ?? unfiltered
    return { kind: 'table', columns: [...this.#columns.keys()], total, unfiltered, offset, records }
  }

  /** Has a witness note what a page shows. */
  note(witness: Witness, offset: number, count: number): void {
    const entries = this.#entries(offset, count)
    const columns = [...this.#columns.values()]
    const rows = entries.map(({ index, key, value }): Slot => {
      const item: Item = this.#kind === 'map' ? { state: 'entry', key, value } : { state: 'data', value }
      return { place: 'item', index, item }
    })
    witness.rows(this.collection, this.#arranged ? [] : rows, true)
    if (this.#arranged)
      witness.note((values) => values.push(...this.#entries(offset, count).map(({ value }) => value)))
    for (const { value } of entries) {
      witness.preview(value, inspectorLimits.tableColumns)
      for (const column of columns) witness.preview(cellOf(value, column))
    }
  }

  *arrange({ sort, filter }: Arrangement, slice: Slice): Work {
    const conditions = parseFilter(filter, this.#columns)
    if (!sort && conditions.length === 0) {
      this.#arranged = undefined
      return
    }
    const column = sort?.column === undefined ? undefined : this.#columns.get(sort.column)
    const indices: number[] = []
    const members: unknown[] = []
    const keys: SortKey[] = []
    for (const batch of inBatches(eachItem(this.collection))) {
      const passed = conditions.reduce((entries, condition) => this.#passing(entries, condition), batch)
      for (const { index, key, value } of passed) {
        indices.push(index)
        if (this.#kind !== 'array') members.push(this.#kind === 'map' ? key : value)
      }
      if (sort) keys.push(...(column ? columnOf(passed, column) : passed.map(this.#nameOf)).map(sortKeyOf))
      slice.progress += batch.length
      yield
    }
    const unsorted = new Uint32Array(indices.length)
    for (let at = 0; at < unsorted.length; at++) unsorted[at] = at
    const direction = sort?.descending ? -1 : 1
    const compare = (left: SortKey, right: SortKey): number =>
      left === undefined || right === undefined
        ? Number(left === undefined) - Number(right === undefined)
        : direction * compareKeys(left, right)
    const order = sort
      ? yield* slicedSort(unsorted, (left, right) => compare(keys[left], keys[right]))
      : unsorted
    this.#arranged = { indices, members, order }
  }

  *csv(slice: Slice): Work {
    for (const batch of inBatches(this.#everyEntry())) {
      for (const { value } of batch) addColumns(this.#columns, value)
      yield
    }
    const columns = [...this.#columns.values()]
    const keyed = this.#kind === 'map'
    slice.text += csvStart + csvRecord([...(keyed ? ['key'] : []), ...columns.map(({ name }) => name)])
    for (const batch of inBatches(this.#everyEntry())) {
      const cells = [
        ...(keyed ? [batch.map(this.#nameOf)] : []),
        ...columns.map((column) => columnOf(batch, column)),
      ]
      for (const at of batch.keys()) slice.text += csvRecord(cells.map((column) => csvCell(column[at])))
      slice.progress += batch.length
      yield
    }
  }

  readonly #nameOf = ({ index, key }: Entry): unknown => (this.#kind === 'map' ? key : index)

  #passing(entries: Entry[], { column, test }: Condition): Entry[] {
    const cells = (column ? [column] : [...this.#columns.values()]).map((each) => columnOf(entries, each))
    if (!column && this.#kind === 'map') cells.push(entries.map(this.#nameOf))
    return entries.filter((_, at) => cells.some((each) => test(each[at])))
  }

  *#everyEntry(): Generator<Entry> {
    const count = this.#arranged?.order.length
    if (count === undefined) return yield* eachItem(this.collection)
    for (let offset = 0; offset < count; offset += recordsPerStep)
      yield* this.#entries(offset, recordsPerStep)
  }

  #entries(offset: number, count: number): Entry[] {
    const read = (from: number, length: number): Entry[] =>
      itemsOf(this.collection, this.#kind, from, length).map((item, at) => ({ ...item, index: from + at }))
    if (!this.#arranged) return read(offset, count)
    const { indices, members, order } = this.#arranged
    return Array.from(order.subarray(offset, offset + count), (at): Entry => {
      const index = indices[at] as number
      const member = members[at]
      if (this.#kind === 'set') return { index, value: member }
      if (this.#kind !== 'map') return read(index, 1)[0] ?? { index }
      return { index, key: member, value: mapGet(this.collection as Map<unknown, unknown>, member) }
    })
  }
}
