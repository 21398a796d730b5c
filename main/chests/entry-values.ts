import { randomUUID } from 'node:crypto'
import { quoted } from '../../shared/chests/errors'
import type { LiveValue } from '../../shared/contract/chests'
import { WorkbenchError } from '../../shared/failure'
import { valueLimits } from '../../shared/values/limits'
import { type PackedPreview, packPreview } from '../../shared/values/packed-preview'
import type { Owner, Value } from '../../shared/values/value'
import type { Targets } from '../targets/targets'
import type { Copier } from './api'
import type { KeptEntry, Registry } from './registry'
import type { Session } from './session'
import type { Sessions } from './sessions'

function noValue({ key, life }: KeptEntry): WorkbenchError {
  const why = life.state === 'gone' ? `is gone: ${life.reason}` : 'was garbage-collected.'
  return new WorkbenchError('ValueGoneError', `${quoted(key)} ${why}`)
}

function notePreview(entry: KeptEntry, { text, marks }: PackedPreview): void {
  entry.lastPreview = text === entry.preview.text ? undefined : { text, marks }
}

/** Reaches the values of entries: where they live, or as copies in other targets. */
export class EntryValues {
  copier: Copier = ({ key }) =>
    Promise.reject(
      new WorkbenchError('ValueNotHereError', `${quoted(key)} cannot be copied to another process.`),
    )
  private readonly underWay = new Map<string, Promise<string[]>>()

  constructor(
    private readonly registry: Registry,
    private readonly sessions: Sessions,
    private readonly targets: Targets,
  ) {}

  /** Live entries as they are now. The registry keeps their previews as their last ones. */
  async describe(entries: readonly KeptEntry[], owner: Owner): Promise<Map<KeptEntry, LiveValue>> {
    const described = new Map<KeptEntry, LiveValue>()
    await this.askHomes(
      entries,
      (session, page) => this.ask(session, page, owner),
      (entry, reply) => {
        described.set(entry, reply)
        notePreview(entry, packPreview(reply.value.preview))
      },
    )
    return described
  }

  refreshPreviews(entries: readonly KeptEntry[]): Promise<void> {
    const ask = ({ target }: Session, page: KeptEntry[]) =>
      target.agent.call('chests.previews', { entries: page.map(({ id }) => id) })
    return this.askHomes(entries, ask, notePreview)
  }

  /** Without a target: where the entry lives, or else in Scratch. `notes` tell of a copy that was made for this. */
  async valueOf(entry: KeptEntry, owner: Owner, target?: string): Promise<{ value: Value; notes: string[] }> {
    if (entry.life.state === 'collected') throw noValue(entry)
    const session = this.sessions.get(target ?? entry.home?.target ?? (await this.targets.scratch()).id)
    const copied = session.copies.get(entry.id)?.state
    // A copy of the live value is not what the snapshot holds.
    const needsCopy = !copied || (target === undefined && copied !== entry.life.state)
    const notes = needsCopy ? await this.bring(entry, session) : []
    const [described] = await this.ask(session, [entry], owner)
    if (!described) throw noValue(this.registry.entry(entry.id))
    return { value: described.value, notes }
  }

  /** Gives a target a fresh copy, unless the value lives there. Resolves with what the copy lacks. */
  bring(entry: KeptEntry, session: Session): Promise<string[]> {
    const { life } = entry
    if (life.state === 'collected' || life.state === 'gone') return Promise.reject(noValue(entry))
    if (life.state === 'live' && life.target === session.target.id) return Promise.resolve([])
    const errand = `${session.target.id} ${entry.id}`
    const bringing =
      this.underWay.get(errand) ??
      this.copy(entry, life.state, session).finally(() => this.underWay.delete(errand))
    this.underWay.set(errand, bringing)
    return bringing
  }

  private async copy(entry: KeptEntry, state: 'live' | 'saved', session: Session): Promise<string[]> {
    const { id, agent, fault } = session.target
    const owner = `copy:${randomUUID()}`
    try {
      const { value, notes } = await this.copier(entry, id, owner)
      await session.sync()
      await session.caughtUp(await agent.call('chests.keepCopy', { entry: entry.id, handle: value.handle }))
      session.copies.set(entry.id, { state, notes })
      this.registry.announce({ type: 'copied' })
      for (const note of notes) session.target.say(`The copy of ${quoted(entry.key)}: ${note}`)
      const rest =
        notes.length > 1 ? ` The output of ${session.target.info.title} has ${notes.length - 1} more.` : ''
      return notes.slice(0, 1).map((note) => `The copy of ${quoted(entry.key)}: ${note}${rest}`)
    } finally {
      await agent.call('values.release', { owner }).catch(fault)
    }
  }

  /** Asks each answering target about the entries that live there, a page at a time. */
  private async askHomes<Reply>(
    entries: readonly KeptEntry[],
    ask: (session: Session, page: KeptEntry[]) => Promise<(Reply | null)[]>,
    use: (entry: KeptEntry, reply: Reply) => void,
  ): Promise<void> {
    const askOne = async (session: Session) => {
      const own = entries.filter(({ life }) => life.state === 'live' && life.target === session.target.id)
      for (let start = 0; start < own.length; start += valueLimits.pageRows) {
        const page = own.slice(start, start + valueLimits.pageRows)
        const replies = await ask(session, page)
        for (const [index, entry] of page.entries()) {
          const reply = replies[index]
          if (reply) use(entry, reply)
        }
      }
    }
    await Promise.all(this.sessions.answering().map((session) => askOne(session).catch(session.fault)))
  }

  private async ask(session: Session, entries: KeptEntry[], owner: Owner): Promise<(LiveValue | null)[]> {
    const ids = entries.map(({ id }) => id)
    await session.sync()
    const replies = await session.target.agent.call('chests.describe', { entries: ids, owner })
    // Whatever a target says, its values are its own.
    return replies.map((reply) => reply && { ...reply, value: { ...reply.value, target: session.target.id } })
  }
}
