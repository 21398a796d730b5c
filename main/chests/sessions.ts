import { chestLimits } from '../../shared/chests/limits'
import { WorkbenchError } from '../../shared/failure'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import { endLives } from './lives'
import { paced, within } from './pacing'
import type { Registry } from './registry'
import { Session } from './session'

/** A session for each target, from its attach to its end. */
export class Sessions {
  private readonly open = new Map<string, { session: Session; stopPacing(): void }>()

  constructor(registry: Registry, { targets, debug, emit, report }: Parts & { debug: Debugger }) {
    targets.onAttach((target) => {
      const stale = paced(chestLimits.refreshDelay * 2, () => emit('values.stale', { target: target.id }))
      const session = new Session(target, registry, {
        isPaused: () => debug.isPaused(target.id),
        onStale: stale.ask,
        warn: (message) => report({ target: target.id, message }),
      })
      // It may have ended while an earlier feature was attaching.
      if (target.connection.closed) return session.close()
      this.open.set(target.id, { session, stopPacing: stale.stop })
      return session.sync()
    })
    targets.onEnding((target) => target.agent.call('core.flush'))
    targets.onEnded((target) => {
      const { session, stopPacing } = this.open.get(target.id) ?? {}
      this.open.delete(target.id)
      session?.close()
      stopPacing?.()
      const { title } = target.info
      endLives(
        registry,
        target.id,
        target.endedBy === 'detach' ? `The workbench left ${title}` : `${title} ended`,
      )
    })
  }

  all(): Session[] {
    return [...this.open.values()].map(({ session }) => session)
  }

  /** Those that can be waited for. */
  answering(): Session[] {
    return this.all().filter(({ target }) => target.state.state === 'attached')
  }

  find(target: string): Session | undefined {
    return this.open.get(target)?.session
  }

  get(target: string): Session {
    const session = this.find(target)
    if (!session) throw new WorkbenchError('TargetEndedError', 'The target has ended.')
    return session
  }

  /** After this, the next `Chest` call of each program sees what the registry has now. */
  async followed(): Promise<void> {
    await within(chestLimits.followTime, Promise.all(this.answering().map((session) => session.sync())))
  }

  /** After this, the registry has what each program has done so far. */
  async heard(): Promise<void> {
    const hearing = this.answering().map(async (session) => {
      const { agent } = session.target
      const asking = agent.call('core.flush').then(() => agent.call('chests.catchUp', { paused: false }))
      await asking.then((isDone) => session.caughtUp(isDone)).catch(session.fault)
    })
    await within(chestLimits.followTime, Promise.all(hearing))
  }
}
