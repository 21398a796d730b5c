import type { Breakpoint, DebuggerOptions, ExecutionState } from '../../shared/contract/debugger'
import { placeLabel } from '../../shared/debugger/source-files'
import { WorkbenchError } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import type { Parts } from '../parts'
import type { Target } from '../targets/target'
import type { CollectPointTaker, PauseClaim } from './api'
import type { BreakpointList } from './breakpoints/breakpoint-list'
import { Session } from './session'
import { scriptScheme } from './sources/script'

const announcementDelay = 30

/** One session for each target, and what passes between them and the rest of the workbench. */
export class Sessions {
  readonly claims: PauseClaim[] = []
  readonly continuing = new Listeners<[target: string], Promise<void>>()
  readonly resumes = new Listeners<[target: string]>()
  readonly changes = new Listeners<[target: string, state: ExecutionState]>()
  readonly parses = new Listeners<[target: string, scriptId: string, url: string]>()
  taker: CollectPointTaker | undefined

  private readonly byTarget = new Map<string, Session>()
  private announcement: NodeJS.Timeout | undefined

  constructor(
    private readonly parts: Parts,
    private readonly list: BreakpointList,
    private readonly options: () => DebuggerOptions,
  ) {
    parts.targets.onAttach((target) => this.open(target))
    parts.targets.onEnded((target) => this.close(target))
  }

  find(target: string | undefined): Session | undefined {
    return target === undefined ? undefined : this.byTarget.get(target)
  }

  get(target: string): Session {
    const session = this.find(target)
    if (session) return session
    throw new WorkbenchError('TargetEndedError', 'The target has ended.')
  }

  all(): Session[] {
    return [...this.byTarget.values()]
  }

  /** Waits for the targets that answer. One that hangs or fails does not hold up the others. */
  async inEach(action: (session: Session) => Promise<void>): Promise<void> {
    await Promise.all(
      this.all().map((session) => {
        const { target } = session
        const done = action(session).catch(target.fault)
        return new Promise<void>((resolve) => {
          const stop = target.connection.onSilence(() => resolve())
          void done.then(stop).then(resolve)
          if (target.info.state === 'unresponsive') resolve()
        })
      }),
    )
  }

  breakpoints(): Breakpoint[] {
    return this.list.all().map((breakpoint) => {
      const shown: Breakpoint = { ...breakpoint, bound: [] }
      for (const session of this.all()) {
        const line = session.binder.lineOf(breakpoint.id)
        if (line === undefined) continue
        if (session.isReplaced(breakpoint.file, line)) shown.replaced = true
        else shown.bound.push({ target: session.target.id, line })
      }
      return shown
    })
  }

  announce(): void {
    clearTimeout(this.announcement)
    this.announcement = undefined
    this.parts.emit('debugger.breakpointsChanged', this.breakpoints())
  }

  private announceSoon(): void {
    this.announcement ??= setTimeout(() => this.announce(), announcementDelay).unref()
  }

  private async open(target: Target): Promise<void> {
    const report = target.fault
    const session = new Session(target, {
      report,
      options: this.options,
      breakpoints: () => this.list.all(),
      offer: async (point) => this.taker?.(target.id, point),
      isClaimed: (event) => this.claims.some((claim) => claim(target.id, event)),
      beforeContinue: () => this.continuing.notifyInTurn(report, target.id),
      bindingsChanged: () => this.announceSoon(),
      stateChanged: (state, before) => this.stateChanged(target, state, before),
      reached: (ids) => {
        for (const id of ids)
          if (this.list.get(id)?.action.kind === 'pause') this.count(session, { id, hits: 1, full: false })
      },
    })
    this.byTarget.set(target.id, session)
    session.scripts.onAdded(({ id, url, isCopy }) => {
      if (!isCopy) this.parses.notify(report, target.id, id, url)
    })
    target.agent.on('debugger.hits', ({ points, lines }) => {
      if (lines.length > 0) target.say(lines.join('\n'))
      for (const point of points) this.count(session, point)
    })
    await session.start()
  }

  private close(target: Target): void {
    const { info, id } = target
    this.find(id)?.execution.end(info.state === 'ended' ? info.reason : '')
    this.byTarget.delete(id)
    this.list.removeWhere(({ file }) => file.startsWith(`${scriptScheme}${id}/`))
    this.announceSoon()
  }

  private stateChanged(target: Target, execution: ExecutionState, before: ExecutionState): void {
    this.changes.notify(target.fault, target.id, execution)
    const { emit } = this.parts
    const hasPaused = execution.state === 'paused' && before.state !== 'paused'
    const hasResumed =
      execution.state === 'running' && (before.state === 'paused' || before.state === 'stepping')
    if (hasPaused || hasResumed) emit('values.stale', { target: target.id })
    emit('debugger.stateChanged', { target: target.id, execution })
    if (hasResumed) this.resumes.notify(target.fault, target.id)
  }

  private count(
    { target, binder }: Session,
    point: { id: string; hits: number; full: boolean; problem?: string },
  ): void {
    const breakpoint = this.list.get(point.id)
    if (!breakpoint) return
    breakpoint.hits += point.hits
    if (point.problem !== undefined && breakpoint.problem === undefined) {
      breakpoint.problem = point.problem
      const message = `The breakpoint at ${placeLabel(breakpoint)} threw ${point.problem}`
      target.say(message)
      this.parts.report({ message, target: target.id })
    }
    if (point.full) {
      target.say(`The collect point at ${placeLabel(breakpoint)} has reached its limit.`)
      binder.retire(point.id)
    }
    this.announceSoon()
  }
}
