import { chestLimits } from '../../../shared/chests/limits'
import { isAbsent } from '../../../shared/chests/replica/entry-rules'
import { followRegistry } from '../../../shared/chests/replica/following'
import { isCollected } from '../../../shared/chests/replica/holdings'
import type { Link } from '../../../shared/chests/replica/link'
import type { Replica } from '../../../shared/chests/replica/replica'
import { isOwn, type LocalEntry } from '../../../shared/chests/replica/state'
import type { Mention } from '../../../shared/chests/wire'
import type { Agent } from '../core/agent'
import { isObject } from '../values/intrinsics'
import type { AgentChests } from './api'
import { describeEntry } from './showing'

function entryToFetch(replica: Replica, { chest: named, key, afresh }: Mention): LocalEntry | undefined {
  const chest = 'id' in named ? replica.chestsById.get(named.id) : replica.names.get(named.name)
  const entry = key === undefined ? [...(chest?.entries ?? [])].at(-1) : chest?.keys.get(key)
  if (!entry || isOwn(entry) || entry.state === 'gone') return undefined
  return isAbsent(entry) || (afresh && entry.state === 'live') ? entry : undefined
}

function keepCopy(replica: Replica, entry: LocalEntry | undefined, copy: unknown): void {
  if (!entry || isOwn(entry)) return
  const holding = replica.holdings.hold(copy)
  holding.isCopy ||= isObject(copy)
  const former = replica.setHolding(entry, holding)
  replica.holdings.adjust(holding)
  if (former) replica.holdings.adjust(former)
}

export function chestHandlers(
  agent: Agent,
  replica: Replica,
  link: Link,
  announceStored: (entry: LocalEntry) => void,
): AgentChests['handlers'] {
  const { subscriptions, holdings, turns } = replica
  let hasNamedHolders = false
  agent.handles.onRelease(() => {
    if (hasNamedHolders) agent.emit('chests.released', {})
    hasNamedHolders = false
  })

  /** A listener is the program's code, so it waits its turn rather than run in the middle of other code. */
  function tellListeners(isApplied: boolean, paused: boolean): boolean {
    if (!isApplied || !subscriptions.areWaiting) return isApplied
    if (paused) agent.limited(() => subscriptions.deliver())
    else agent.timers.after(0, () => subscriptions.deliver())
    return true
  }

  return {
    'chests.update': (batch) => tellListeners(followRegistry(replica, link, batch), batch.paused),
    'chests.catchUp': ({ paused }) => tellListeners(turns.catchUp(), paused),
    'chests.hold': ({ handles }) =>
      handles
        .map((handle) => agent.handles.resolve(handle))
        .map((value) => {
          const holding = holdings.hold(value)
          holding.reservations++
          holdings.adjust(holding)
          return link.summarize(holding)
        }),
    'chests.stored'({ entries }) {
      for (const id of entries) {
        const entry = replica.entries.get(id)
        if (entry) announceStored(entry)
      }
    },
    'chests.keepCopy'({ entry, handle }) {
      const copy = agent.handles.resolve(handle)
      return turns.interrupt(() => keepCopy(replica, replica.entries.get(entry), copy))
    },
    'chests.describe'({ entries, owner }) {
      const described = entries.map((id) => describeEntry(agent, replica.entries.get(id), owner))
      hasNamedHolders ||= described.some((entry) => entry?.heldBy.length)
      return described
    },
    'chests.previews': ({ entries }) =>
      entries.map((id) => {
        const holding = replica.entries.get(id)?.holding
        return holding && !isCollected(holding) ? link.summarize(holding) : null
      }),
    'chests.findAbsent': ({ mentions }) =>
      [...new Set(mentions.flatMap((mention) => entryToFetch(replica, mention)?.id ?? []))].slice(
        0,
        chestLimits.valuesAtOnce,
      ),
    'chests.endJob'() {
      // V8 lets go of what weak references were read for once the timer's callback has returned.
      agent.timers.after(0, () => agent.emit('chests.jobEnded', {}))
    },
    'chests.sweep'() {
      turns.interrupt(() => {
        for (const holding of holdings.all()) if (isCollected(holding)) replica.noteCollected(holding)
      })
    },
  }
}
