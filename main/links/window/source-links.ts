import type { SourceLink } from '../../../shared/contract/links'
import { messageOf } from '../../../shared/failure'
import { refusal } from '../../../shared/links/refusal'
import { isTargetEnded } from '../../cdp/connection'
import type { Run } from '../../parts'
import type { LinkedTarget } from '../linked-target'
import { type Birthplace, birthplaceOf, Sentinels } from './sentinels'
import { findPick, installMatches, whyUnreachable } from './source-install'

/** What the links from the editor share across targets. */
export interface SourceLinkBook {
  all(): SourceLink[]
  birthplaceOf(id: string): Birthplace | undefined
  noteBirthplace(id: string, birthplace: Birthplace): void
  changed(): void
}

/** Scripts load in bursts. */
const scriptDelay = 20

/** Keeps the links from the editor installed in one target, as it loads their files. */
export class SourceLinks {
  readonly sentinels: Sentinels
  /** Why a link could not be put back here. */
  readonly problems = new Map<string, string>()
  /** For each link, the scripts that have it, or never will. */
  readonly #settled = new Map<string, Set<string>>()
  readonly #searched = new Set<string>()
  #queue: Promise<unknown> = Promise.resolve()
  #timer: NodeJS.Timeout | undefined

  constructor(
    private readonly linked: LinkedTarget,
    private readonly run: Run,
    private readonly book: SourceLinkBook,
  ) {
    this.sentinels = new Sentinels(linked)
    linked.target.connection.onClose(() => clearTimeout(this.#timer))
  }

  /** Before the program starts. */
  async expect(): Promise<void> {
    await Promise.all(
      this.book.all().map(({ id }) => {
        const birthplace = this.book.birthplaceOf(id)
        return birthplace && this.sentinels.atBirth(id, birthplace, () => this.#restore(id, 'birth'))
      }),
    )
    this.scriptLoaded()
  }

  scriptLoaded(): void {
    if (this.#timer || this.book.all().length === 0) return
    this.#timer = setTimeout(() => {
      this.#timer = undefined
      for (const { id } of this.book.all()) this.#restore(id, 'load').catch(this.linked.target.fault)
    }, scriptDelay)
  }

  /** Throws when it cannot be installed now. */
  add(link: SourceLink): Promise<void> {
    return this.#inTurn(async () => {
      const { debug, target } = this.linked
      let reason = 'The program has not loaded this file'
      let installed = false
      for (const script of await debug.scriptsOfFile(target.id, link.pick.range.file)) {
        const matches = await findPick(this.linked, this.run, script, link.pick)
        if (await installMatches(this.linked, link, matches)) installed = true
        else reason = whyUnreachable(matches)
        this.#settledOf(link.id).add(script.id)
        if (matches[0]) this.book.noteBirthplace(link.id, birthplaceOf(matches[0]))
      }
      const problem = installed ? this.linked.reports.get(link.id)?.problem : reason
      if (problem !== undefined && !this.linked.reports.get(link.id)?.hits) throw refusal(problem)
    })
  }

  remove(id: string): Promise<void> {
    return this.#inTurn(async () => {
      this.#settled.delete(id)
      this.problems.delete(id)
      await Promise.all([this.sentinels.clear(id), this.linked.target.agent.call('links.remove', { id })])
      await this.linked.linking.settled()
    })
  }

  #restore(id: string, moment: 'load' | 'birth' | 'call'): Promise<void> {
    return this.#inTurn(async () => {
      const { debug, target } = this.linked
      const link = this.book.all().find((candidate) => candidate.id === id)
      if (!link) return
      const settled = this.#settledOf(id)
      for (const script of await debug.scriptsOfFile(target.id, link.pick.range.file)) {
        // A search goes through the heap, so a script that loads is searched only once.
        const key = `${id} ${script.id}`
        if (settled.has(script.id) || (moment === 'load' && this.#searched.has(key))) continue
        this.#searched.add(key)
        try {
          const matches = await findPick(this.linked, this.run, script, link.pick)
          const outermost = matches.at(-1)
          if (outermost) this.book.noteBirthplace(id, birthplaceOf(outermost))
          await this.#install(link, script.id, matches, moment)
        } catch (error) {
          if (isTargetEnded(error)) return
          settled.add(script.id)
          this.problems.set(id, messageOf(error))
        }
        this.book.changed()
      }
    })
  }

  async #install(
    link: SourceLink,
    scriptId: string,
    matches: Awaited<ReturnType<typeof findPick>>,
    moment: string,
  ): Promise<void> {
    const { id } = link
    if (await installMatches(this.linked, link, matches)) {
      this.#settledOf(id).add(scriptId)
      this.problems.delete(id)
      await this.sentinels.clear(id)
    } else if (moment === 'call' || !matches[0]) throw refusal(whyUnreachable(matches))
    else await this.sentinels.atFirstCall(id, matches[0], () => this.#restore(id, 'call'))
  }

  #settledOf(id: string): Set<string> {
    const settled = this.#settled.get(id) ?? new Set()
    this.#settled.set(id, settled)
    return settled
  }

  #inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(action)
    this.#queue = Promise.allSettled([result])
    return result
  }
}
