import type { Protocol } from 'devtools-protocol'
import { z } from 'zod'
import type { EvaluationContext, RunSetup } from '../../shared/contract/playground'
import { messageOf, WorkbenchError } from '../../shared/failure'
import { agentGlobal, asOwnScript } from '../../shared/own-scripts'
import type { Debugger, FrameContext } from '../debugger/api'
import type { Target } from '../targets/target'
import type { Targets } from '../targets/targets'
import { readersOf } from './compile'

type Options = Pick<
  Protocol.Runtime.EvaluateRequest,
  'timeout' | 'throwOnSideEffect' | 'returnByValue' | 'objectGroup'
>

/** Where code is evaluated: on a frame, in the global scope, or in an object. */
export class EvaluationSite {
  private constructor(
    readonly target: Target,
    readonly frame: FrameContext | undefined,
    readonly frameIndex: number | undefined,
    readonly setup: RunSetup,
  ) {}

  static async of(context: EvaluationContext, targets: Targets, debug: Debugger): Promise<EvaluationSite> {
    if ('object' in context) {
      const { target, handle } = context.object
      return new EvaluationSite(targets.get(target), undefined, undefined, {
        object: handle,
        paused: debug.isPaused(target),
      })
    }
    const target = targets.get(context.target)
    const frame = await debug.frameOf(target.id, context.frame)
    if (!frame && context.frame !== undefined && !target.connection.closed) {
      throw new WorkbenchError(
        'NotPausedError',
        `${target.info.title} is running, so it has no frame ${context.frame}.`,
      )
    }
    if (frame?.contextId !== undefined) await target.agent.reach(frame.contextId)
    const setup = { onFrame: frame !== undefined, paused: debug.isPaused(target.id), file: frame?.file }
    return new EvaluationSite(target, frame, context.frame, setup)
  }

  async evaluate(expression: string, options: Options): Promise<Protocol.Runtime.EvaluateResponse> {
    const { connection } = this.target
    const request = { expression, silent: true, ...options }
    if (!this.frame) return connection.send('Runtime.evaluate', { ...request, disableBreaks: true })
    try {
      return await connection.send('Debugger.evaluateOnCallFrame', {
        ...request,
        callFrameId: this.frame.callFrameId,
      })
    } catch (error) {
      if (!/while paused|call frame/i.test(messageOf(error))) throw error
      throw new WorkbenchError(
        'NotPausedError',
        'The program went on before the code could run on its frame.',
      )
    }
  }

  /** Has the agent pick among names, reading each on the frame. */
  async pickNames(question: 'frameVariables' | 'lostWrites', names: string[]): Promise<string[]> {
    if (!this.frame || names.length === 0) return []
    const code = `${agentGlobal}.playground.${question}(${readersOf(names, this.frame.aliases)},globalThis)`
    const { result } = await this.evaluate(asOwnScript(code, 'names'), { returnByValue: true, timeout: 1000 })
    return z.array(z.string()).parse(result.value)
  }
}
