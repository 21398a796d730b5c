import type { PageRange } from '../../../shared/contract/values'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Answer, Query, RowRange } from '../../../shared/inspector/queries'
import type { Owner, Page } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { failureOf } from '../core/failure'
import { integrityOf } from '../mirrors/slot-writing'
import { isObject, isProxy } from '../values/intrinsics'
import { itemCountOf } from '../values/items'
import { kindOf } from '../values/kinds'
import { clipped } from '../values/text'
import { Witness } from './live/witness'
import type { Table } from './table/table'
import { readBytes, readText } from './views/bytes'
import { causesOf } from './views/causes'
import { plot } from './views/plot'
import { traitsOf } from './views/traits'
import { emptySlice } from './work'

/** Where a range of one part lies among all of a value's rows. */
function located(value: unknown, owner: Owner, { part, offset, count, relist }: RowRange): PageRange {
  const items = itemCountOf(value, kindOf(value))
  if (part === 'slots') return { owner, offset: items + offset, count, methods: true, relist }
  return { owner, offset, count: part === 'items' ? Math.max(0, Math.min(count, items - offset)) : count }
}

function livePlot(series: unknown): Answer {
  const slice = emptySlice()
  if (itemCountOf(series, kindOf(series)) <= inspectorLimits.livePlotItems)
    Array.from(plot(series as object, slice))
  return { kind: 'plot', plot: slice.plot }
}

/** Answers what the views ask. */
export class Answers {
  constructor(
    private readonly agent: Agent,
    private readonly tableOf: (owner: Owner, collection: unknown) => Table,
  ) {}

  /** A failure is an answer too, so that it stays inside its view. */
  to(owner: Owner, query: Query): Answer {
    try {
      return this.#answer(owner, query)
    } catch (thrown) {
      return { kind: 'failed', message: clipped(failureOf(thrown).message, 2000) }
    }
  }

  /** For a question that has just been answered. There is none where answering again is as cheap. */
  witnessOf(owner: Owner, query: Query): Witness | undefined {
    const { handles, listings } = this.agent
    const witness = new Witness()
    if (query.kind === 'summary') {
      const value = handles.resolve(query.handle)
      witness.preview(value)
      if (isObject(value) && !isProxy(value)) witness.note((values) => values.push(integrityOf(value)))
    } else if (query.kind === 'table')
      this.tableOf(owner, handles.resolve(query.handle)).note(witness, query.offset, query.count)
    else if (query.kind !== 'rows') return undefined
    else {
      for (const range of query.ranges.filter(({ handle }) => handles.has(handle))) {
        const value = handles.resolve(range.handle)
        witness.rows(value, listings.slots(value, located(value, owner, range)).slots, range.part === 'items')
      }
    }
    return witness
  }

  #answer(owner: Owner, query: Query): Answer {
    const { agent } = this
    if (query.kind === 'rows')
      return { kind: 'rows', pages: query.ranges.map((range) => this.#page(owner, range)) }
    const value = agent.handles.resolve(query.handle)
    switch (query.kind) {
      case 'summary':
        return { kind: 'summary', value: agent.describe(value, owner), traits: traitsOf(value) }
      case 'table':
        return this.tableOf(owner, value).page(query.offset, query.count, (cell) =>
          agent.describe(cell, owner),
        )
      case 'bytes':
        return readBytes(value, query.offset, query.count)
      case 'text':
        return readText(value, query.offset, query.count)
      case 'errors':
        return { kind: 'errors', causes: causesOf(agent, value, owner) }
      case 'plot':
        return livePlot(value)
    }
  }

  #page(owner: Owner, range: RowRange): Page | null {
    const { handles, listings } = this.agent
    if (!handles.has(range.handle)) return null
    const value = handles.resolve(range.handle)
    const page = listings.page(value, located(value, owner, range))
    if (range.part === 'slots') return { ...page, items: 0, total: page.total - page.items }
    return range.part === 'items' ? { ...page, total: page.items } : page
  }
}
