import type { ChestKey } from '../../shared/chests/public-types'
import type { Destination, Placement } from '../../shared/contract/chests'
import { WorkbenchError } from '../../shared/failure'
import type { ValueRef } from '../../shared/values/value'
import type { Edits, Newcomer } from './edits'
import { liveEntry } from './lives'
import type { Registry } from './registry'
import type { Session } from './session'
import type { Sessions } from './sessions'

interface Request {
  values: { ref: ValueRef; key?: ChestKey | undefined }[]
  to: Destination
  exact: boolean
}

/** Stores values that the window shows. Their targets reserve them until the entries have arrived there. */
export async function storeValues(
  { registry, sessions, edits }: { registry: Registry; sessions: Sessions; edits: Edits },
  { values, to, exact }: Request,
): Promise<Placement[]> {
  const involved = [...new Set(values.map(({ ref }) => ref.target))].map((target) => sessions.get(target))
  const reserved: [Session, number][] = []
  const newcomers: Newcomer[] = []
  try {
    for (const session of involved) {
      const { id, agent, info } = session.target
      const own = [...values.entries()].filter(([, { ref }]) => ref.target === id)
      const summaries = await agent.call('chests.hold', { handles: own.map(([, { ref }]) => ref.handle) })
      for (const [at, [index, { key }]] of own.entries()) {
        const summary = summaries[at]
        if (!summary) throw new WorkbenchError('MalformedReplyError', 'The target did not keep the value.')
        reserved.push([session, summary.holding])
        newcomers[index] = {
          entry: liveEntry(registry.newId(), { target: id, title: info.title }, summary),
          key,
        }
      }
    }
    for (const { target } of involved) sessions.get(target.id)
    const placements = edits.store(newcomers, to, exact)
    for (const session of involved) {
      const entries = newcomers.flatMap(({ entry }) =>
        entry.home?.target === session.target.id ? entry.id : [],
      )
      await session.sync()
      await session.target.agent.call('chests.stored', { entries }).catch(session.target.fault)
    }
    return placements
  } finally {
    for (const [session, holding] of reserved) session.outbox.release(holding)
    await sessions.followed()
  }
}
