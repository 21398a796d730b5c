import { expect, it, onTestFinished } from 'vitest'
import { Agent } from '../../../main/agent/core/agent'
import { Answers } from '../../../main/agent/inspector/answers'
import { Watches } from '../../../main/agent/inspector/live/watches'
import { Owned } from '../../../main/agent/inspector/owned'
import { Table } from '../../../main/agent/inspector/table/table'

const owner = 'inspector:1'

/** Watches a table, and has `interrupt` run in the middle of the first live look, as a message from main can. */
async function interruptedLook(interrupt: (agent: Agent, watches: Watches) => void) {
  const agent = new Agent('target', () => {})
  onTestFinished(() => agent.dispose())
  const tables = new Owned<unknown, Table>(agent)
  let onTable: (() => void) | undefined
  const answers = new Answers(agent, (asker, collection) => {
    onTable?.()
    const table = new Table(collection as object)
    tables.of(asker).set(collection, table)
    return table
  })
  const watches = new Watches(agent, answers)
  const handle = agent.handles.hold(owner, [{ text: 'long'.repeat(1000) }])
  watches.start(owner, 1, { kind: 'table', handle, offset: 0, count: 10 })
  await new Promise<void>((resolve) => {
    onTable = () => {
      onTable = undefined
      interrupt(agent, watches)
      resolve()
    }
  })
  return { tables: tables.all().length, owners: agent.handles.owners() }
}

it('keeps nothing for a window that closes in the middle of a look', async () => {
  expect(await interruptedLook((agent) => agent.handles.release(owner))).toEqual({ tables: 0, owners: [] })
})

it('keeps the values of a window that only stops watching in the middle of a look', async () => {
  expect(await interruptedLook((_, watches) => watches.stop(owner, 1))).toEqual({
    tables: 1,
    owners: [owner],
  })
})
