import { chestLimits } from '../../shared/chests/limits'
import { isPrimitiveKind } from '../../shared/chests/records'
import type { Collection } from '../../shared/contract/chests'
import { messageOf } from '../../shared/failure'
import { within } from './pacing'
import type { Registry } from './registry'
import type { Session } from './session'
import type { Sessions } from './sessions'

/** A weak reference that was made or read keeps its object until the program is back in its event loop. */
async function jobEnds({ target: { agent } }: Session): Promise<boolean> {
  let stopListening = () => {}
  const ended = new Promise<boolean>((resolve) => {
    stopListening = agent.on('chests.jobEnded', () => resolve(true))
  })
  try {
    await agent.call('chests.endJob')
    return (await within(chestLimits.followTime, ended)) === true
  } finally {
    stopListening()
  }
}

/** Resolves with why the target may have kept too much, if it may. */
async function collectIn(session: Session, isPaused: boolean): Promise<string | undefined> {
  const { connection, agent, info } = session.target
  const untilJobEnds =
    'JavaScript keeps what a weak chest has just stored or shown until the running code returns'
  if (isPaused) return `${info.title} is paused, and ${untilJobEnds}. Continue, then collect again.`
  await session.sync()
  // V8 keeps what the program logged for as long as its inspector is open.
  await connection.send('Runtime.discardConsoleEntries')
  // Twice, since a view that reads a weak reference just before one collection keeps its object through it.
  for (let round = 0; round < 2; round++) {
    if (!(await jobEnds(session))) return `${info.title} is busy, and ${untilJobEnds}.`
    await connection.send('HeapProfiler.collectGarbage')
  }
  await agent.call('chests.sweep')
  return undefined
}

export async function collectGarbage(
  registry: Registry,
  sessions: Sessions,
  isPaused: (target: string) => boolean,
): Promise<Collection> {
  await sessions.heard()
  const watched = [...registry.chests.values()]
    .flatMap(({ id, weak }) => (weak ? registry.entriesOf(id) : []))
    .filter(({ life, kind }) => life.state === 'live' && !isPrimitiveKind(kind))
  const homes = new Set(watched.map(({ home }) => home?.target))
  const notes = await Promise.all(
    sessions
      .all()
      .filter(({ target }) => homes.has(target.id))
      .map(async (session) => {
        const { id, info } = session.target
        if (info.state === 'unresponsive') return `${info.title} does not answer.`
        return collectIn(session, isPaused(id)).catch((error) => `${info.title}: ${messageOf(error)}`)
      }),
  )
  await sessions.heard()
  const count = (state: string) => watched.filter(({ life }) => life.state === state).length
  return {
    collected: count('collected'),
    alive: count('live'),
    notes: notes.filter((note) => note !== undefined),
  }
}
