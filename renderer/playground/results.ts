import { createStore } from 'zustand'
import type { EvaluationContext, Outcome, RunResult } from '../../shared/contract/playground'
import { messageOf } from '../../shared/failure'
import type { Owner } from '../../shared/values/value'
import { call, on } from '../bridge'
import { isLive, useTargets } from '../shell/targets'
import { newOwner, release } from '../values/owner'
import { playgroundWindowLimits } from './limits'

export interface Result {
  /** Holds its value, and names the result. */
  owner: Owner
  code: string
  target: string
  /** The line of its editor on which the code starts. */
  firstLine: number
  status: RunResult | { state: 'running' }
  /** Shows where in its editor it failed. */
  showError?(): void
}

const failed = (message: string): Outcome => ({ state: 'threw', message, notes: [] })

/** A bounded list of runs and what they gave. Draw it with `<ResultList>`; `clear` it when it is done with. */
export class Results {
  readonly store = createStore<{ results: Result[] }>(() => ({ results: [] }))

  /** Runs code and lists it. Resolves when it has ended, also after an `await`; a failure is an outcome too. */
  async run(
    context: EvaluationContext,
    code: string,
    place: Partial<Pick<Result, 'firstLine' | 'showError'>> = {},
  ): Promise<Outcome> {
    const owner = newOwner('result')
    const target = 'object' in context ? context.object.target : context.target
    const all: Result[] = [
      ...this.list,
      { owner, code, target, firstLine: 1, ...place, status: { state: 'running' } },
    ]
    for (const dropped of all.splice(0, all.length - playgroundWindowLimits.results)) release(dropped.owner)
    this.store.setState({ results: all })

    // The event that ends a run can overtake the reply that gives its number.
    const settlements = watchSettlements(target)
    const first = await call('playground.run', { context, code, owner }).catch((error) =>
      failed(messageOf(error)),
    )
    if (first.state === 'pending') this.update(owner, first)
    const outcome = first.state === 'pending' ? await settlements.of(first.run) : first
    settlements.stop()
    if (!this.update(owner, outcome)) release(owner)
    return outcome
  }

  remove(owners: Owner[]): void {
    for (const owner of owners) release(owner)
    this.store.setState({ results: this.list.filter(({ owner }) => !owners.includes(owner)) })
  }

  clear(): void {
    this.remove(this.list.map(({ owner }) => owner))
  }

  get list(): Result[] {
    return this.store.getState().results
  }

  /** Whether the result is still listed. */
  private update(owner: Owner, status: RunResult): boolean {
    this.store.setState({
      results: this.list.map((each) => (each.owner === owner ? { ...each, status } : each)),
    })
    return this.list.some((each) => each.owner === owner)
  }
}

function watchSettlements(target: string) {
  const outcomes = new Map<number, Outcome>()
  let check = () => {}
  const stops = [
    on('playground.settled', (event) => {
      if (event.target === target) outcomes.set(event.run, event.outcome)
      check()
    }),
    useTargets.subscribe(() => check()),
  ]
  return {
    of: (run: number) =>
      new Promise<Outcome>((resolve) => {
        check = () => {
          const outcome = outcomes.get(run)
          if (outcome) resolve(outcome)
          else if (!isLive(target)) resolve(failed('The program ended before this finished.'))
        }
        check()
      }),
    stop() {
      for (const stop of stops) stop()
    },
  }
}
