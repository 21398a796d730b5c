import type { LinkReport } from '../../shared/contract/links'
import type { Debugger } from '../debugger/api'
import type { Run } from '../parts'
import type { Target } from '../targets/target'
import { describeClass } from './code/classes'
import { Code, isPartOfNode } from './code/code'
import { Closures } from './compile/closures'
import { Linking } from './compile/linking'

/** All that links keeps about one target. */
export class LinkedTarget {
  readonly code: Code
  readonly closures: Closures
  readonly linking: Linking
  /** The agent's links, as it last reported them. */
  readonly reports = new Map<string, LinkReport>()

  constructor(
    readonly target: Target,
    readonly debug: Debugger,
    private readonly run: Run,
  ) {
    this.code = new Code(target, debug, run)
    this.closures = new Closures(target, debug)
    this.linking = new Linking(target, debug, this.code, this.closures)
    target.agent.answer(
      'links.describeFunction',
      async ({ handle }) => void (await this.describeFunction(handle)),
    )
    target.agent.answer('links.describeClass', ({ handle }) => describeClass(target, this.code, handle))
    target.agent.answer('links.compile', ({ handle }) => this.linking.compile(handle))
  }

  /** Gives the agent a function's outline. */
  async describeFunction(handle: string) {
    const located = await this.code.locate(handle)
    const { outline } = await this.code.outlined(located)
    await this.target.agent.call('links.learnFunction', {
      handle,
      outline: isPartOfNode(located.script) ? { ...outline, variable: undefined } : outline,
    })
    return { located, outline }
  }

  /** A variable is set back from inside its closure, which the agent cannot do alone once it is detached. */
  async restore(): Promise<void> {
    const { target, linking } = this
    await target.agent.call('links.removeAll')
    await linking.settled()
    if (linking.unfinished && this.debug.isPaused(target.id))
      await this.run('debugger.resume', { target: target.id })
    await linking.finished()
  }
}
