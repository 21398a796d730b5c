import { isBuiltin } from 'node:module'
import { types } from 'node:util'
import type { RunReport } from '../../../shared/contract/playground'
import { ownScriptPrefix } from '../../../shared/own-scripts'
import { failureOf } from '../core/failure'
import { promiseStateOf } from '../values/internal-slots'
import { isObject, promiseThen } from '../values/intrinsics'
import { doubtKeyLists } from '../values/own-keys'
import { loopGuard } from './loop-guard'
import { exportOf, importFrom } from './modules'
import { NameLookup } from './name-lookup'

type Steps = Generator<unknown, unknown, unknown>
type Settled = { state: 'fulfilled' | 'rejected'; value: unknown }

const { stringify } = JSON
const ignore = (): void => undefined

/** One run of playground code, as the rewritten code sees it. */
export class Run extends NameLookup {
  /** The value of the last expression statement so far. */
  value: unknown
  line = 1
  #notes: string[] = []
  #paused = this.setup.paused === true

  readonly exportOf = exportOf

  guard(): () => void {
    return loopGuard(this.state.agent)
  }

  awaited(value: unknown): unknown {
    return value
  }

  /** A promise that the person's call made must not end the program by rejecting with no handler. */
  own(value: unknown): unknown {
    if (types.isPromise(value)) promiseThen(value, ignore, ignore)
    return value
  }

  import(specifier: string, options?: unknown): Promise<unknown> {
    if (this.#paused && !isBuiltin(specifier) && !specifier.startsWith('.')) {
      this.#notes.push(`The program is paused, so '${specifier}' was loaded as require would load it.`)
    }
    return importFrom(this.file, specifier, this.#paused, options)
  }

  /** For code with no top-level `await`. These three give the report, as JSON. */
  call(body: () => unknown): string {
    return this.#begin(() => this.#returned(body.call(this.self)))
  }

  /** Top-level `await` is compiled to `yield`, so that a settled promise gives its value even while paused. */
  drive(steps: Steps): string {
    return this.#begin(() => this.#advance(steps, { state: 'fulfilled', value: undefined }))
  }

  /** For `for await`, which needs a real async function. */
  follow(body: () => Promise<unknown>): string {
    const self = this.self
    function* steps(): Steps {
      return yield body.call(self)
    }
    return this.drive(steps())
  }

  #begin(start: () => RunReport): string {
    const { agent } = this.state
    agent.timeLimit = this.setup.timeLimit ?? agent.timeLimit
    doubtKeyLists()
    return stringify(this.#attempt(start))
  }

  #attempt(action: () => RunReport): RunReport {
    return this.state.agent.act(() => {
      try {
        return action()
      } catch (thrown) {
        return this.#threw(thrown)
      }
    })
  }

  #advance(steps: Steps, first: Settled): RunReport {
    for (let input = first; ; ) {
      const step = input.state === 'fulfilled' ? steps.next(input.value) : steps.throw(input.value)
      if (step.done) return this.#returned(step.value)
      const settled = this.#alreadySettled(step.value)
      if (!settled) {
        this.#waitFor(step.value, steps)
        return { state: 'pending', ...this.#effects() }
      }
      input = settled
    }
  }

  #waitFor(awaited: unknown, steps: Steps): void {
    const { waitingWhilePaused } = this.state
    let waiting = true
    const goOn = (input: Settled | undefined, paused: boolean): void => {
      if (!waiting || !input) return
      waiting = false
      waitingWhilePaused.delete(lookAgain)
      this.#paused = paused
      this.#resume(steps, input)
    }
    const lookAgain = (): void => goOn(this.#alreadySettled(awaited), true)
    if (this.#paused) waitingWhilePaused.add(lookAgain)
    const when = (state: Settled['state']) => (value: unknown) => goOn({ state, value }, false)
    promiseThen(Promise.resolve(awaited), when('fulfilled'), when('rejected'))
  }

  #alreadySettled(awaited: unknown): Settled | undefined {
    if (!isObject(awaited)) return { state: 'fulfilled', value: awaited }
    if (!types.isPromise(awaited))
      return 'then' in awaited ? undefined : { state: 'fulfilled', value: awaited }
    const outcome = this.#paused ? promiseStateOf(awaited) : undefined
    if (!outcome || outcome.state === 'pending') return undefined
    this.own(awaited)
    return outcome
  }

  #resume(steps: Steps, input: Settled): void {
    const { agent } = this.state
    if (agent.disposed) return
    this.written.clear()
    const report = this.#attempt(() => agent.limited(() => this.#advance(steps, input)))
    if (this.setup.onFrame && report.written.length > 0) {
      report.notes.push(
        `It came after an await, so the write to ${report.written.join(', ')} may not have reached the frame.`,
      )
    }
    this.written.clear()
    if (report.state !== 'pending') agent.emit('playground.settled', { run: this.setup.run ?? 0, report })
    else this.#notes = report.notes
  }

  #effects(): Pick<RunReport, 'notes' | 'written' | 'created' | 'bindingsChanged'> {
    const { created, bindingsChanged } = this
    for (const name of this.borrowed)
      this.#notes.push(`${name} is the global: V8 did not capture the outer variable of that name.`)
    this.borrowed.clear()
    return { notes: this.#notes.splice(0), written: [...this.written.keys()], created, bindingsChanged }
  }

  #returned(explicit: unknown): RunReport {
    const value = explicit === undefined ? this.value : explicit
    // Functions that the code made keep this run alive, and it must not keep the result.
    this.value = undefined
    return {
      state: 'returned',
      value: this.state.agent.keep(value, this.setup.owner ?? ''),
      ...this.#effects(),
    }
  }

  #threw(thrown: unknown): RunReport {
    this.value = undefined
    const { name, message } = failureOf(thrown)
    const report = { state: 'threw', statementLine: this.line, ...this.#effects() } as const
    if (name === 'TimeLimitError') return { ...report, message }
    return {
      ...report,
      message: name === 'Uncaught' ? `Uncaught ${message}` : `${name}: ${message}`,
      value: this.state.agent.keep(thrown, this.setup.owner ?? ''),
      generated: this.#placeIn(thrown),
    }
  }

  #placeIn(thrown: unknown): { line: number; column: number } | undefined {
    if (!types.isNativeError(thrown)) return undefined
    try {
      const places = String(thrown.stack).matchAll(
        new RegExp(`${ownScriptPrefix}run/${this.setup.run}:(\\d+):(\\d+)`, 'g'),
      )
      // Line 1 holds the accessors for names. The person's code starts on line 2.
      const place = [...places].find(([, line]) => line !== '1')
      return place && { line: Number(place[1]), column: Number(place[2]) }
    } catch {
      return undefined // The program's own stack formatter failed. The statement's line still stands.
    }
  }
}
