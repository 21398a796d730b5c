import {
  type EvaluationContext,
  type Outcome,
  type RunReport,
  type RunResult,
  runReportSchema,
} from '../../shared/contract/playground'
import { WorkbenchError } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import { badMoment } from '../../shared/playground/bad-moment'
import { playgroundLimits } from '../../shared/playground/limits'
import { timeLimitMessage } from '../../shared/playground/time-limit'
import type { Owner } from '../../shared/values/value'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import { parseReply } from '../targets/replies'
import type { Target } from '../targets/target'
import { type CompiledRun, compileRun } from './compile'
import { EvaluationSite } from './evaluation-site'

export interface Evaluation {
  context: EvaluationContext
  code: string
  owner: Owner
}

/** A run has its outcome at once, or awaits and has it later. */
export type Started =
  | { outcome: Outcome }
  | { pending: Extract<RunResult, { state: 'pending' }>; target: string; later: Promise<Outcome> }

const threw = (message: string, place?: object): Outcome => ({ state: 'threw', message, notes: [], ...place })

export class Runs {
  readonly starting = new Listeners<[target: Target, code: string], Promise<void> | void>()
  readonly ending = new Listeners<[target: Target], Promise<void> | void>()
  readonly #awaiting = new Map<number, { target: Target; settle(report: RunReport | undefined): void }>()
  #lastRun = 0

  constructor(
    private readonly parts: Parts,
    private readonly debug: Debugger,
  ) {
    parts.targets.onAttach((target) => {
      target.agent.on('playground.settled', ({ run, report }) => {
        const waiter = this.#awaiting.get(run)
        if (waiter?.target === target) waiter.settle(report)
      })
    })
    parts.targets.onEnded((target) => {
      for (const waiter of this.#awaiting.values()) if (waiter.target === target) waiter.settle(undefined)
    })
  }

  async start({ context, code, owner }: Evaluation): Promise<Started> {
    const site = await EvaluationSite.of(context, this.parts.targets, this.debug)
    const { target } = site
    await this.starting.notifyInTurn(target.fault, target, code)

    const run = ++this.#lastRun
    const settled = new Promise<RunReport | undefined>((settle) =>
      this.#awaiting.set(run, { target, settle }),
    )
    const finish = async (compiled: CompiledRun, report: RunReport | undefined): Promise<Outcome> => {
      this.#awaiting.delete(run)
      return report
        ? this.#outcomeOf(site, compiled, report)
        : threw('The target ended before the code finished.')
    }
    try {
      const { compiled, report } = await this.#evaluate(site, code, run, owner)
      if (site.frame) await this.#checkFrameWrites(site, report)
      if (report.state !== 'pending') return { outcome: await finish(compiled, report) }
      await this.#announce(target, report.bindingsChanged)
      const later = settled.then((last) =>
        finish(compiled, last && { ...last, notes: [...report.notes, ...last.notes] }),
      )
      return {
        pending: { state: 'pending', run, until: site.setup.paused ? 'resume' : 'settled' },
        target: target.id,
        later,
      }
    } catch (error) {
      this.#awaiting.delete(run)
      return { outcome: await this.#outcomeOfFailure(target, error) }
    }
  }

  async #evaluate(
    site: EvaluationSite,
    code: string,
    run: number,
    owner: Owner,
    nativePrivates = site.frame !== undefined,
    waitsUntil = Date.now() + playgroundLimits.momentPatience,
  ): Promise<{ compiled: CompiledRun; report: RunReport }> {
    const { timeLimit } = this.parts.settings.current()
    const mayWait = !site.setup.paused && Date.now() < waitsUntil
    const setup = { ...site.setup, run, owner, timeLimit, mayWait }
    const compiled = compileRun(code, { aliases: site.frame?.aliases, setup, nativePrivates })
    const { result, exceptionDetails } = await site.evaluate(compiled.script, {
      timeout: timeLimit,
      returnByValue: true,
    })
    if (!exceptionDetails) return { compiled, report: parseReply(runReportSchema, result.value) }

    // The agent catches what the code throws, so this came before any of it ran.
    if (mayWait && exceptionDetails.exception?.value === badMoment)
      return this.#evaluate(site, code, run, owner, nativePrivates, waitsUntil)
    const [firstLine = ''] = (exceptionDetails.exception?.description ?? exceptionDetails.text).split('\n')
    if (nativePrivates && firstLine.includes('Private field'))
      return this.#evaluate(site, code, run, owner, false)
    const place = compiled.placeOf({
      line: exceptionDetails.lineNumber + 1,
      column: exceptionDetails.columnNumber + 1,
    })
    if (firstLine.startsWith('SyntaxError: '))
      throw new WorkbenchError('SyntaxError', firstLine.slice(13), place)
    throw new WorkbenchError('EvaluationError', firstLine.replace(/^\w+: /, ''))
  }

  async #checkFrameWrites(site: EvaluationSite, report: RunReport): Promise<void> {
    for (const name of await site.pickNames('lostWrites', report.written)) {
      report.notes.push(
        `The write to ${name} did not stick: V8 has optimised this frame. Set a breakpoint in the function and run it again.`,
      )
    }
    for (const name of report.created) {
      if (!(await this.debug.isDeclaredAround(site.target.id, name, site.frameIndex))) continue
      report.notes.push(`${notCaptured(name)} The assignment made a playground binding instead.`)
    }
  }

  async #outcomeOf(site: EvaluationSite, compiled: CompiledRun, report: RunReport): Promise<Outcome> {
    await this.#announce(site.target, report.bindingsChanged)
    if (report.state === 'returned') return { state: 'returned', value: report.value, notes: report.notes }
    if (report.state === 'pending') return threw('The target reported a run as both finished and pending.')
    const missing = /^ReferenceError: (\S+) is not defined$/.exec(report.message)?.[1]
    const isUncaptured =
      missing && site.frame && (await this.debug.isDeclaredAround(site.target.id, missing, site.frameIndex))
    const place = (report.generated && compiled.placeOf(report.generated)) ?? { line: report.statementLine }
    if (isUncaptured)
      return { ...threw(`ReferenceError: ${notCaptured(missing)}`, place), notes: report.notes }
    return { state: 'threw', message: report.message, value: report.value, notes: report.notes, ...place }
  }

  async #outcomeOfFailure(target: Target, error: unknown): Promise<Outcome> {
    if (!(error instanceof WorkbenchError)) throw error
    if (error.name === 'SyntaxError') return threw(`SyntaxError: ${error.message}`, error.details)
    if (error.name !== 'ProtocolError' || !/terminated|Internal error/.test(error.message)) throw error
    await target.agent.call('core.recover')
    await this.#announce(target, true)
    return threw(timeLimitMessage(this.parts.settings.current().timeLimit))
  }

  async #announce(target: Target, bindingsChanged: boolean): Promise<void> {
    this.debug.variablesChanged(target.id)
    await this.ending.notifyInTurn(target.fault, target)
    if (bindingsChanged) this.parts.emit('playground.bindingsChanged', { target: target.id })
    this.parts.emit('values.stale', { target: target.id })
  }
}

function notCaptured(name: string): string {
  return `${name} was not captured: V8 dropped it, because no closure here uses it. Pause in the function that declares it.`
}
