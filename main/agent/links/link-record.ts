import type { LinkReport } from '../../../shared/contract/links'
import { linkLimits } from '../../../shared/links/limits'
import type { SourceRange } from '../../../shared/links/outline'
import { failureOf } from '../core/failure'
import { clipped } from '../values/text'
import type { Attachment, LinkState } from './runtime/behaviour'

/** A link's presence on one node or slot. */
export interface Placement {
  attachment: Attachment
  title: string
  range?: SourceRange
  notes: string[]
  pending: boolean
  /** What the method's class says, whatever the link says. */
  forcedDisabled?: boolean
  /** Calls back when the program is as it was. */
  undo(done: (failure?: string) => void): void
}

/** Who is told about a link. */
export interface Observer {
  wake(): void
  changed(record: LinkRecord): void
  report(message: string): void
}

/** One link, wherever it is installed. */
export class LinkRecord implements LinkState {
  hits = 0
  running = false
  problem: string | undefined
  readonly placements = new Set<Placement>()
  /** Keeps a `MetaLink`'s own option in step. */
  onSwitch: ((enabled: boolean) => void) | undefined
  /** What it was on, for when it has failed to install. */
  #title = ''

  constructor(
    readonly id: string,
    readonly kind: LinkReport['kind'] | 'hidden',
    private readonly detail: string,
    private enabled: boolean,
    private readonly observer: Observer,
  ) {}

  wake(): void {
    this.observer.wake()
  }

  changed(): void {
    this.observer.changed(this)
  }

  fail(error: unknown): void {
    const { name, message } = failureOf(error)
    this.stop(`It threw ${name}: ${message}`)
    this.observer.report(`The link on ${this.#title} threw ${name}: ${message}. It is disabled.`)
  }

  stop(problem: string): void {
    this.setEnabled(false)
    this.problem = problem
    this.refresh()
  }

  setEnabled(enabled: boolean): void {
    this.enabled = enabled
    if (enabled && this.placements.size > 0) this.problem = undefined
    this.onSwitch?.(enabled)
    this.refresh()
  }

  add(placement: Placement): void {
    if (this.placements.size === 0) this.#title = placement.title
    this.placements.add(placement)
    this.#silence(placement)
    this.observer.changed(this)
  }

  remove(placement: Placement, done: (failure?: string) => void): void {
    placement.attachment.silent = true
    if (this.placements.delete(placement)) placement.undo(done)
    else done()
    this.observer.changed(this)
  }

  /** A failure to put something back has no caller to reach. */
  discard(placements: Iterable<Placement> = this.placements): void {
    for (const placement of [...placements])
      this.remove(placement, (failure) => failure && this.observer.report(failure))
  }

  refresh(): void {
    for (const placement of this.placements) this.#silence(placement)
    this.observer.changed(this)
  }

  #silence(placement: Placement): void {
    placement.attachment.silent = this.problem !== undefined || (placement.forcedDisabled ?? !this.enabled)
  }

  toReport(): LinkReport {
    const placements = [...this.placements]
    const others = new Set(placements.map(({ title }) => title)).size - 1
    return {
      id: this.id,
      kind: this.kind === 'hidden' ? 'link' : this.kind,
      title: clipped(placements[0]?.title ?? this.#title, 200) + (others > 0 ? ` and ${others} more` : ''),
      detail: clipped(this.detail, 200),
      enabled: this.enabled,
      pending: placements.some(({ pending }) => pending),
      hits: this.hits,
      problem: this.problem,
      notes: [...new Set(placements.flatMap(({ notes }) => notes))].slice(0, 20),
      ranges: placements.flatMap(({ range }) => range ?? []).slice(0, linkLimits.markedNodes),
    }
  }
}
