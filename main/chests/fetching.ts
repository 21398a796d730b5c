import { messageOf } from '../../shared/failure'
import type { Playground } from '../playground'
import type { Targets } from '../targets/targets'
import type { EntryValues } from './entry-values'
import { mentionsIn } from './mentions'
import type { Registry } from './registry'
import type { Session } from './session'
import type { Sessions } from './sessions'

interface Fetching {
  registry: Registry
  sessions: Sessions
  values: EntryValues
  targets: Targets
  playground: Playground
}

/** Answers `chest.fetch`, and fetches what playground code names before it runs. */
export function serveFetches({ registry, sessions, values, targets, playground }: Fetching): void {
  async function fetch(session: Session, entry: string): Promise<void> {
    await values.bring(registry.entry(entry), session)
  }

  targets.onAttach((target) => {
    target.agent.answer('chests.fetch', ({ entry }) => fetch(sessions.get(target.id), entry))
  })

  playground.beforeRun(async (target, code) => {
    const session = sessions.find(target.id)
    await session?.sync()
    const mentions = mentionsIn(code)
    if (!session || mentions.length === 0) return
    for (const entry of await target.agent.call('chests.findAbsent', { mentions })) {
      // The code may never read it, so it runs all the same.
      await fetch(session, entry).catch((error) => target.say(`Could not fetch a value: ${messageOf(error)}`))
    }
  })
}
