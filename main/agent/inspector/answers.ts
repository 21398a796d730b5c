import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Answer, Query, RowRange } from '../../../shared/inspector/queries'
import type { Owner, Page } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { failureOf } from '../core/failure'
import { itemCountOf } from '../values/items'
import { kindOf } from '../values/kinds'
import { clipped } from '../values/text'
import type { Table } from './table/table'
import { readBytes, readText } from './views/bytes'
import { causesOf } from './views/causes'
import { plot } from './views/plot'
import { traitsOf } from './views/traits'
import { emptySlice } from './work'

export type Answering = (owner: Owner, query: Query) => Answer

/** Answers what the views ask. A failure is an answer too, so that it stays inside its view. */
export function answering(agent: Agent, tableOf: (owner: Owner, collection: unknown) => Table): Answering {
  const { handles, listings } = agent

  function pageOf(owner: Owner, { handle, part, offset, count, relist }: RowRange): Page {
    const value = handles.resolve(handle)
    const items = itemCountOf(value, kindOf(value))
    const skipped = part === 'slots' ? items : 0
    const wanted = part === 'items' ? Math.max(0, Math.min(count, items - offset)) : count
    const page = listings.page(value, {
      owner,
      offset: skipped + offset,
      count: wanted,
      methods: part === 'slots',
      relist,
    })
    return { rows: page.rows, items: items - skipped, total: part === 'items' ? items : page.total - skipped }
  }

  function answer(owner: Owner, query: Query): Answer {
    if (query.kind === 'rows') {
      const pages = query.ranges.map((range) => (handles.has(range.handle) ? pageOf(owner, range) : null))
      return { kind: 'rows', pages }
    }
    const value = handles.resolve(query.handle)
    switch (query.kind) {
      case 'summary':
        return { kind: 'summary', value: agent.describe(value, owner), traits: traitsOf(value) }
      case 'table':
        return tableOf(owner, value).page(query.offset, query.count, (cell) => agent.describe(cell, owner))
      case 'bytes':
        return readBytes(value, query.offset, query.count)
      case 'text':
        return readText(value, query.offset, query.count)
      case 'errors':
        return { kind: 'errors', causes: causesOf(agent, value, owner) }
      case 'plot': {
        const slice = emptySlice()
        if (itemCountOf(value, kindOf(value)) <= inspectorLimits.livePlotItems)
          Array.from(plot(value as object, slice))
        return { kind: 'plot', plot: slice.plot }
      }
    }
  }

  return (owner, query) => {
    try {
      return answer(owner, query)
    } catch (thrown) {
      return { kind: 'failed', message: clipped(failureOf(thrown).message, 2000) }
    }
  }
}
