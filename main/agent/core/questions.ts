import type { Reply } from '../../../shared/contract/define'
import { fromFailure, WorkbenchError } from '../../../shared/failure'
import { agentLimits } from './limits'
import type { Timers } from './timers'

/** The agent's questions to main that have no answer yet. Their timers keep the program alive meanwhile. */
export class Questions {
  readonly #open = new Map<number, (reply: Reply<unknown>) => void>()
  #lastId = 0

  constructor(private readonly timers: Timers) {}

  ask(send: (id: number) => void): Promise<unknown> {
    const id = ++this.#lastId
    return new Promise((resolve, reject) => {
      const giveUp = () => this.#fail(id, 'The workbench did not answer.')
      const cancelTimer = this.timers.after(agentLimits.answerTime, giveUp, { keepsAlive: true })
      this.#open.set(id, (reply) => {
        cancelTimer()
        this.#open.delete(id)
        if (reply.ok) resolve(reply.value)
        else reject(fromFailure(reply.failure))
      })
      send(id)
    })
  }

  answer(id: number, reply: Reply<unknown>): void {
    this.#open.get(id)?.(reply)
  }

  abandon(): void {
    for (const id of [...this.#open.keys()]) this.#fail(id, 'The workbench detached before it answered.')
  }

  #fail(id: number, message: string): void {
    this.answer(id, { ok: false, failure: new WorkbenchError('WorkbenchDetachedError', message) })
  }
}
