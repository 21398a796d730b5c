import { join } from 'node:path'
import { z } from 'zod'
import type { AgentEventPayload } from '../../shared/contract/agent'
import {
  type LinkEntry,
  type LinkReport,
  type SourceLink,
  sourceLinkSchema,
} from '../../shared/contract/links'
import { linkLimits } from '../../shared/links/limits'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import { openStateFile, type StateFile } from '../settings/state-file'
import type { Target } from '../targets/target'
import { LinkedTarget } from './linked-target'
import { entryId, objectEntry, sourceEntry } from './listing'
import type { Birthplace } from './window/sentinels'
import { type SourceLinkBook, SourceLinks } from './window/source-links'

const position = z.number().int().nonnegative()
const stateSchema = z.object({
  links: z.array(sourceLinkSchema),
  birthplaces: z.record(
    z.string(),
    z.object({ url: z.string(), lineNumber: position, columnNumber: position }),
  ),
})
type State = z.infer<typeof stateSchema>

export interface Attached {
  linked: LinkedTarget
  sourceLinks: SourceLinks
}

/** Every link that the panel lists: those from the editor, which are on disk, and those that live in a target. */
export class Book implements SourceLinkBook {
  readonly attached = new Map<string, Attached>()
  /** What a link from the editor counted in a program that has ended. It shows until the next run. */
  readonly #lastReports = new Map<string, LinkReport>()
  readonly #birthplaces: Map<string, Birthplace>

  private constructor(
    private readonly parts: Parts & { debug: Debugger },
    private readonly file: StateFile<State>,
  ) {
    this.#birthplaces = new Map(Object.entries(file.current().birthplaces))
  }

  static async open(parts: Parts & { debug: Debugger }): Promise<Book> {
    const path = join(parts.dataDir, 'links.json')
    const initial = { links: [], birthplaces: {} }
    return new Book(
      parts,
      await openStateFile<State>({ path, version: 1, schema: stateSchema, initial, report: parts.report }),
    )
  }

  close(): Promise<void> {
    return this.file.flush()
  }

  all(): SourceLink[] {
    return this.file.current().links
  }

  set(links: SourceLink[]): void {
    const kept = [...this.#birthplaces].filter(([id]) => links.some((link) => link.id === id))
    this.file.set({ links, birthplaces: Object.fromEntries(kept) })
    this.changed()
  }

  birthplaceOf(id: string): Birthplace | undefined {
    return this.#birthplaces.get(id)
  }

  noteBirthplace(id: string, birthplace: Birthplace): void {
    if (JSON.stringify(birthplace) === JSON.stringify(this.#birthplaces.get(id))) return
    this.#birthplaces.set(id, birthplace)
    this.set(this.all())
  }

  attach(target: Target): Attached {
    const linked = new LinkedTarget(target, this.parts.debug, this.parts.run)
    const attached = { linked, sourceLinks: new SourceLinks(linked, this.parts.run, this) }
    this.attached.set(target.id, attached)
    target.agent.on('links.report', (report) => this.#receive(linked, report))
    return attached
  }

  /** Before the agent takes its links out, and reports that. */
  remember(target: string): void {
    for (const [id, report] of this.attached.get(target)?.linked.reports ?? [])
      if (isFromSource(id)) this.#lastReports.set(id, report)
  }

  forget(target: string): void {
    this.remember(target)
    this.attached.delete(target)
    this.changed()
  }

  entries(): LinkEntry[] {
    const attached = [...this.attached.values()]
    const inTargets = attached.flatMap(({ linked }) =>
      [...linked.reports.values()]
        .filter(({ id }) => !isFromSource(id))
        .map((report) => objectEntry(linked.target.id, report)),
    )
    return [...this.all().map((link) => this.#entryOf(link)), ...inTargets]
  }

  changed(): void {
    this.parts.emit('links.changed', this.entries())
  }

  #entryOf(link: SourceLink): LinkEntry {
    const attached = [...this.attached.values()]
    const live = attached.flatMap(({ linked }) => linked.reports.get(link.id) ?? [])
    const [problem] = attached.flatMap(({ sourceLinks }) => sourceLinks.problems.get(link.id) ?? [])
    const last = this.#lastReports.get(link.id)
    return sourceEntry(link, live, last ? [last] : [], problem)
  }

  #receive(
    { target, reports }: LinkedTarget,
    { changed, removed, hits, lines }: AgentEventPayload<'links.report'>,
  ): void {
    for (const line of lines) target.say(line)
    for (const id of removed) reports.delete(id)
    for (const report of changed)
      if (reports.has(report.id) || reports.size < linkLimits.listedLinks) reports.set(report.id, report)
    const counts = hits.flatMap(([id, count]): [string, number][] => {
      const report = reports.get(id)
      if (!report) return []
      report.hits = count
      const link = this.all().find((candidate) => candidate.id === id)
      return [link ? [id, this.#entryOf(link).hits] : [entryId(target.id, id), count]]
    })
    if (removed.length + changed.length > 0) this.changed()
    else if (counts.length > 0) this.parts.emit('links.hits', counts)
  }
}

export function isFromSource(id: string): boolean {
  return id.startsWith('source:')
}
