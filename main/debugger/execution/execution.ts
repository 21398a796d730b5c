import type { Protocol } from 'devtools-protocol'
import type {
  DebuggerOptions,
  ExecutionState,
  Pause,
  Place,
  ScopeListing,
} from '../../../shared/contract/debugger'
import { WorkbenchError } from '../../../shared/failure'
import type { Target } from '../../targets/target'
import type { Binder } from '../breakpoints/binder'
import { debuggerLimits } from '../limits'
import type { Scripts } from '../sources/scripts'
import { CurrentPause, ownerOfPause } from './current-pause'
import { Search } from './search'
import { Skipping } from './skipping'
import { type Move, Step, type StepKind } from './step'
import { type Errand, judge, type Verdict } from './verdict'

export interface ExecutionParts {
  target: Target
  scripts: Scripts
  binder: Binder
  options(): DebuggerOptions
  isClaimed(event: Protocol.Debugger.PausedEvent): boolean
  beforeContinue(): Promise<void>
  changed(state: ExecutionState, before: ExecutionState): void
  reached(breakpoints: string[]): void
  report(error: unknown): void
}

/** Whether one target runs or is paused, as the person sees it. V8 pauses more often than that. */
export class Execution {
  state: ExecutionState = { state: 'running' }
  current: CurrentPause | undefined

  private readonly skipping: Skipping
  private errand: Errand = { kind: 'none' }
  private pauses = 0
  /** Counts V8's pauses and resumes, so that work on a pause that has ended is dropped. */
  private turn = 0
  private idleTimer: NodeJS.Timeout | undefined
  private ended: Error | undefined
  private waiters: { resolve(pause: Pause): void; reject(error: Error): void }[] = []

  constructor(private readonly parts: ExecutionParts) {
    this.skipping = new Skipping(parts.target)
    parts.target.connection.on('Debugger.paused', (event) => this.paused(event))
    parts.target.connection.on('Debugger.resumed', () => this.resumed())
  }

  get isStepping(): boolean {
    return this.state.state === 'stepping'
  }

  applySkipping(): Promise<void> {
    const entersPackages = this.errand.kind === 'request' && this.errand.search.entersPackages
    return this.skipping.update(
      this.parts.options().skipLibraries,
      this.current?.facts.frames,
      entersPackages,
    )
  }

  requirePause(): CurrentPause {
    if (this.current) return this.current
    throw this.ended ?? new WorkbenchError('NotPausedError', 'The program is not paused.')
  }

  whenPaused(): Promise<Pause> {
    if (this.ended) return Promise.reject(this.ended)
    if (this.current) return Promise.resolve(this.current.shown)
    return new Promise((resolve, reject) => this.waiters.push({ resolve, reject }))
  }

  async pause(): Promise<void> {
    if (this.current) return
    this.setErrand({ kind: 'request', search: new Search() })
    this.enter({ state: 'pausing', idle: false })
    await this.requestPause()
  }

  async resume(): Promise<void> {
    if (!this.current) {
      if (this.errand.kind !== 'none') this.setErrand({ kind: 'withdrawn' })
      this.enter({ state: 'running' })
      return this.applySkipping()
    }
    const pause = this.current
    await this.parts.beforeContinue()
    if (this.current !== pause) return
    this.enter({ state: 'running' })
    await Promise.all([this.applySkipping(), this.move('Debugger.resume')])
  }

  async runTo(place: Place): Promise<void> {
    await this.parts.binder.stopOnceAt(place)
    await this.resume()
  }

  async takeStep(kind: StepKind): Promise<void> {
    const pause = this.requirePause()
    const { target, options } = this.parts
    const skipped = this.applySkipping()
    const step = new Step(
      target,
      kind,
      pause.facts.frames,
      ownerOfPause(this.pauses + 1),
      options().skipLibraries,
    )
    const errand: Errand = { kind: 'step', step }
    this.setErrand(errand)
    this.enter({ state: 'stepping' })
    try {
      await Promise.all([
        skipped,
        step.begin(pause.facts.event.callFrames.length).then((move) => this.move(move)),
      ])
    } catch (error) {
      if (this.errand === errand && !this.ended) this.show(pause)
      throw error
    }
    if (this.errand === errand && this.isStepping) this.whenIdle(() => this.enter({ state: 'running' }))
  }

  async scope(frame: number, scope: number): Promise<ScopeListing> {
    const pause = this.requirePause()
    try {
      return await pause.scope(frame, scope)
    } catch (error) {
      if (this.current === pause || this.ended) throw error
      throw new WorkbenchError('NotPausedError', 'The program went on before its variables were read.')
    }
  }

  selectFrame(index: number): void {
    const pause = this.requirePause()
    pause.select(index)
    this.show(pause)
  }

  end(reason: string): void {
    this.ended = new WorkbenchError('TargetEndedError', `The target has ended. ${reason}`)
    this.turn++
    this.enter({ state: 'running' })
    for (const { reject } of this.waiters.splice(0)) reject(this.ended)
  }

  private async paused(event: Protocol.Debugger.PausedEvent): Promise<void> {
    const turn = ++this.turn
    const { parts, errand } = this
    if (parts.isClaimed(event)) return
    const verdict = await judge(event, { ...parts, ...parts.options(), errand }).catch(
      (error: unknown): Verdict => {
        // A pause that cannot be shown must not hold the program.
        parts.report(error)
        return { move: 'Debugger.resume' }
      },
    )
    if (turn !== this.turn) return
    if ('move' in verdict) {
      if (verdict.errand && this.errand === errand) this.errand = verdict.errand
      if (this.errand.kind !== 'request') return this.move(verdict.move)
      this.askAgainWhenQuiet()
      await Promise.all([this.applySkipping(), this.move(verdict.move)])
      return
    }

    const { reason, frames } = verdict
    const facts = {
      ...parts,
      event,
      reason,
      frames,
      number: this.pauses + 1,
      returned: errand.kind === 'step' ? errand.step.returned : undefined,
    }
    // The cursor's breakpoint is gone before anyone can continue, or it would be hit again.
    const [pause] = await Promise.all([
      CurrentPause.open(facts, parts.report),
      parts.binder.forgetCursor().catch(parts.report),
    ])
    if (turn !== this.turn) return
    this.pauses++
    parts.reached(verdict.breakpoints ?? [])
    this.show(pause)
  }

  private resumed(): void {
    this.turn++
    // Another debugger has resumed it.
    if (this.current) this.enter({ state: 'running' })
  }

  private async move(move: Move): Promise<void> {
    await this.parts.target.connection.send(move)
  }

  private show(pause: CurrentPause): void {
    this.setErrand({ kind: 'none' })
    this.enter({ state: 'paused', pause: pause.shown }, pause)
    for (const { resolve } of this.waiters.splice(0)) resolve(pause.shown)
  }

  private setErrand(errand: Errand): void {
    if (this.errand.kind === 'step') this.errand.step.points.close().catch(this.parts.report)
    this.errand = errand
  }

  private async requestPause(): Promise<void> {
    this.askAgainWhenQuiet()
    await Promise.all([this.applySkipping(), this.parts.target.connection.send('Debugger.pause')])
  }

  /** V8 drops a request that finds only skipped code running, so it is repeated until it is met. */
  private askAgainWhenQuiet(): void {
    this.whenIdle(() => {
      if (this.errand.kind !== 'request') return
      this.errand.search.waited()
      if (this.state.state === 'pausing' && !this.state.idle) this.enter({ state: 'pausing', idle: true })
      this.requestPause().catch(this.parts.report)
    })
  }

  private whenIdle(action: () => void): void {
    clearTimeout(this.idleTimer)
    this.idleTimer = setTimeout(action, debuggerLimits.idleDelay).unref()
  }

  private enter(state: ExecutionState, pause?: CurrentPause): void {
    const before = this.state
    clearTimeout(this.idleTimer)
    this.state = state
    this.current = pause
    if (state.state === 'running' && before.state !== 'running' && !this.ended) {
      this.parts.target.agent
        .call('values.release', { owner: ownerOfPause(this.pauses) })
        .catch(this.parts.report)
    }
    this.parts.changed(state, before)
  }
}
