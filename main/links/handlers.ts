import type { Handlers } from '../../shared/contract/define'
import type { LinkEntry, linkCommands, SourceLink } from '../../shared/contract/links'
import { WorkbenchError } from '../../shared/failure'
import { refusal } from '../../shared/links/refusal'
import type { Run } from '../parts'
import { type Attached, type Book, isFromSource } from './book'
import { entryId } from './listing'
import { checkCondition } from './window/conditions'
import { draftForPick, draftForSlot } from './window/drafts'
import { addOnObject } from './window/object-links'
import { levelsAt, picksAt } from './window/picks'

export function attachedTo(book: Book, target: string): Attached {
  const attached = book.attached.get(target)
  if (!attached) throw new WorkbenchError('TargetEndedError', 'The target has ended.')
  return attached
}

export function linkHandlers(book: Book, run: Run): Handlers<typeof linkCommands> {
  function entryOf(id: string): LinkEntry {
    const entry = book.entries().find((candidate) => candidate.id === id)
    if (!entry) throw new WorkbenchError('LinkNotFoundError', 'This link has been removed.')
    return entry
  }

  /** A link that lives in one target, with its id there. */
  function inTarget(id: string): {
    agent: Attached['linked']['target']['agent']
    target: string
    own: string
  } {
    const { target = '' } = entryOf(id)
    return {
      agent: attachedTo(book, target).linked.target.agent,
      target,
      own: id.slice(entryId(target, '').length),
    }
  }

  async function remove(id: string): Promise<void> {
    if (isFromSource(id)) {
      book.set(book.all().filter((link) => link.id !== id))
      await Promise.all([...book.attached.values()].map(({ sourceLinks }) => sourceLinks.remove(id)))
    } else {
      const { agent, own, target } = inTarget(id)
      await agent.call('links.remove', { id: own })
      await attachedTo(book, target).linked.linking.settled()
    }
  }

  const trimmed = (condition: string | undefined): string | undefined => condition?.trim() || undefined

  return {
    'links.list': () => book.entries(),

    async 'links.nodesAt'({ target, ...spot }) {
      const { linked } = attachedTo(book, target)
      const script = (await linked.debug.scriptsOfFile(target, spot.file)).at(-1)
      if (!script) throw refusal('The program has not loaded this file, so there is nothing to link yet')
      const levels = await levelsAt(linked, script, spot)
      if (levels.length === 0)
        throw refusal(
          'This code is in no function, and only a function can be linked. Use a collect point or a breakpoint here',
        )
      return picksAt(levels, spot)
    },

    async 'links.addInSource'({ target, pick, action, condition }) {
      if (action.kind === 'history') throw refusal('A history is recorded for a slot of an object')
      const link: SourceLink = {
        id: `source:${crypto.randomUUID()}`,
        pick,
        action,
        condition: trimmed(condition),
        enabled: true,
      }
      checkCondition(link.condition)
      const { sourceLinks } = attachedTo(book, target)
      try {
        await sourceLinks.add(link)
      } catch (error) {
        await sourceLinks.remove(link.id)
        throw error
      }
      book.set([...book.all(), link])
      for (const other of book.attached.values()) other.sourceLinks.scriptLoaded()
      return entryOf(link.id)
    },

    async 'links.addOnObject'({ ref, condition, ...link }) {
      if (link.action.kind === 'history' && (link.watched.on === 'call' || link.watched.on === 'read'))
        throw refusal('A history records writes')
      checkCondition(trimmed(condition))
      const own = await addOnObject(attachedTo(book, ref.target).linked, {
        ...link,
        handle: ref.handle,
        condition: trimmed(condition),
      })
      const entry = entryOf(entryId(ref.target, own))
      if (entry.problem === undefined || entry.hits > 0) return entry
      await remove(entry.id)
      throw refusal(entry.problem)
    },

    'links.draft': (input) =>
      'pick' in input
        ? draftForPick(attachedTo(book, input.target).linked, run, input.pick)
        : draftForSlot(attachedTo(book, input.ref.target).linked, run, input.ref.handle, input.slot),

    async 'links.setEnabled'({ id, enabled }) {
      if (!isFromSource(entryOf(id).id)) {
        const { agent, own } = inTarget(id)
        return agent.call('links.setEnabled', { id: own, enabled })
      }
      book.set(book.all().map((link) => (link.id === id ? { ...link, enabled } : link)))
      const having = [...book.attached.values()].filter(({ linked }) => linked.reports.has(id))
      await Promise.all(
        having.map(({ linked }) => linked.target.agent.call('links.setEnabled', { id, enabled })),
      )
    },

    'links.remove': ({ id }) => remove(id),

    async 'links.history'({ id, ...page }) {
      const { agent, own, target } = inTarget(id)
      const { total, writes } = await agent.call('links.history', { id: own, ...page })
      const frames = [...new Set(writes.flatMap(({ by }) => (by ? `${by.url}:${by.line}:${by.column}` : [])))]
      const stack = frames
        .map((frame) => `    at ${frame}`)
        .join('\n')
        .slice(0, 100_000)
      const mapped = await run('debugger.mapStack', { target, stack })
      const placed = writes.map(({ by, ...write }) => {
        if (!by) return write
        const place = mapped[frames.indexOf(`${by.url}:${by.line}:${by.column}`)]?.place
        return { ...write, by: { name: by.name, ...(place ?? { file: by.url, line: by.line }) } }
      })
      return { total, writes: placed }
    },
  }
}
