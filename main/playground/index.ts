import { setTimeout } from 'node:timers/promises'
import type { Handlers } from '../../shared/contract/define'
import type { EvaluationContext, playgroundCommands } from '../../shared/contract/playground'
import { WorkbenchError } from '../../shared/failure'
import { playgroundLimits } from '../../shared/playground/limits'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Target } from '../targets/target'
import { complete } from './complete'
import { completionRequest } from './completion-request'
import { EvaluationSite } from './evaluation-site'
import { isVariableName } from './parse'
import { peek } from './peek'
import { Runs } from './runs'
import { statementAt } from './statement-at'

export interface Playground {
  handlers: Handlers<typeof playgroundCommands>
  /** Awaited before code runs, for fetching what it names. */
  beforeRun(listener: (target: Target, code: string) => Promise<void> | void): void
  /** Awaited before the result is given. */
  afterRun(listener: (target: Target) => Promise<void> | void): void
}

export function createPlayground(parts: Parts & { debug: Debugger }): Playground {
  const { targets, debug, emit } = parts
  const runs = new Runs(parts, debug)
  const siteOf = (context: EvaluationContext): Promise<EvaluationSite> =>
    EvaluationSite.of(context, targets, debug)

  return {
    beforeRun: runs.starting.add,
    afterRun: runs.ending.add,
    handlers: {
      async 'playground.run'(evaluation) {
        const started = await runs.start(evaluation)
        if ('outcome' in started) return started.outcome
        const { pending, target, later } = started
        const soon = await Promise.race([later, setTimeout(playgroundLimits.pendingAfter)])
        if (soon) return soon
        later
          .then((outcome) =>
            setImmediate(() => emit('playground.settled', { target, run: pending.run, outcome })),
          )
          .catch(targets.get(target).fault)
        return pending
      },

      async 'playground.evaluate'(evaluation) {
        const started = await runs.start(evaluation)
        const outcome = 'outcome' in started ? started.outcome : await started.later
        if (outcome.state === 'returned') return outcome.value
        throw new WorkbenchError('EvaluationError', outcome.message, {
          line: outcome.line,
          column: outcome.column,
        })
      },

      'playground.peek': async ({ context, code, owner }) => peek(await siteOf(context), code, owner),

      async 'playground.complete'({ context, code }) {
        const request = completionRequest(code)
        return {
          replaces: request.prefix.length,
          completions: await complete(parts, await siteOf(context), request),
        }
      },

      'playground.statementAt': ({ code, offset }) => statementAt(code, offset),

      async 'playground.bindings'({ target }) {
        const bindings = await targets.get(target).agent.call('playground.bindings', { owner: 'bindings' })
        if (bindings.length === 0) return []
        const names = bindings.map(({ name }) => name)
        const site = await siteOf({ target })
        const hidden = await site.pickNames('frameVariables', names).catch((error: Error): string[] => {
          // With no frame any more, nothing is hidden.
          if (error.name === 'NotPausedError') return []
          throw error
        })
        return bindings.map((binding) => ({ ...binding, hidden: hidden.includes(binding.name) }))
      },

      async 'playground.bind'({ name, ref, fromChest }) {
        if (!isVariableName(name))
          throw new WorkbenchError('InvalidNameError', `"${name}" cannot be the name of a variable.`)
        await targets.get(ref.target).agent.call('playground.bind', { name, handle: ref.handle, fromChest })
        emit('playground.bindingsChanged', { target: ref.target })
      },

      async 'playground.unbind'({ target, names }) {
        await targets.get(target).agent.call('playground.unbind', { names })
        emit('playground.bindingsChanged', { target })
      },
    },
  }
}
