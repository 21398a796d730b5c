import { messageOf } from '../../../shared/failure'
import type { Debugger } from '../../debugger/api'
import type { Target } from '../../targets/target'
import type { Code } from '../code/code'
import { instrument } from '../instrument/instrument'
import { variableOf } from '../syntax/names'
import { variablesOf } from '../syntax/variables'
import { probesCode } from './closure-frame'
import type { Closures } from './closures'
import { compileCopy } from './copies'
import { rebind } from './rebind'

/** Does what the agent cannot do for a linked function: compile it again, and set its variable. */
export class Linking {
  /** Each ends when its work is done, or has to wait for the program to go on. */
  readonly #busy = new Set<Promise<void>>()
  readonly #unfinished = new Set<Promise<void>>()

  constructor(
    private readonly target: Target,
    private readonly debug: Debugger,
    private readonly code: Code,
    private readonly closures: Closures,
  ) {}

  compile(handle: string): Promise<void> {
    let onPending = (): void => {}
    const pending = new Promise<void>((resolve) => {
      onPending = resolve
    })
    const finished = this.#compile(handle, onPending)
    const ended = Promise.allSettled([finished]).then(() => {
      this.#unfinished.delete(ended)
    })
    const busy = Promise.race([pending, ended]).then(() => {
      this.#busy.delete(busy)
    })
    this.#unfinished.add(ended)
    this.#busy.add(busy)
    return finished
  }

  /** Resolves once all that can be done now is done. */
  async settled(): Promise<void> {
    while (this.#busy.size > 0) await Promise.all(this.#busy)
  }

  get unfinished(): boolean {
    return this.#unfinished.size > 0
  }

  async finished(): Promise<void> {
    while (this.unfinished) await Promise.all(this.#unfinished)
  }

  async #compile(handle: string, onPending: () => void): Promise<void> {
    const { target, code } = this
    try {
      const located = await code.locate(handle)
      const { script, found } = located
      const outlined = await code.outlined(located)
      const variable = variableOf(found)
      const { free, declaredAt } = variablesOf(found.node)
      await this.closures.enter({
        handle,
        located,
        needs: variable && !declaredAt(found.node.body.start).includes(variable) ? [...free, variable] : free,
        onPending,
        use: async (frame) => {
          // Asked for only now, since links may have come and gone while the program was paused.
          const done = await target.agent.call('links.work', { handle })
          if (done.plan)
            await compileCopy(
              target,
              this.debug,
              frame,
              script,
              instrument(found, outlined, done.plan, `${probesCode}.maker(${frame.probe})`),
            )
          const unbindable =
            done.bind && variable ? await rebind(target, frame, variable, done.bind) : undefined
          const failed = done.bind === 'wrapper' && unbindable !== undefined
          await target.agent.call('links.finishWork', {
            handle,
            probe: frame.probe,
            ...(failed ? { done: { plan: done.plan }, unbindable } : { done }),
          })
        },
      })
    } catch (error) {
      await target.agent.call('links.finishWork', { handle, failure: messageOf(error) })
    }
  }
}
