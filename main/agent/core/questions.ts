import { clearTimeout, setTimeout } from 'node:timers'
import type { Reply } from '../../../shared/contract/define'
import { fromFailure, WorkbenchError } from '../../../shared/failure'
import { agentLimits } from './limits'

/** The agent's questions to main that have no answer yet. Their timers keep the program alive meanwhile. */
export class Questions {
  readonly #open = new Map<number, (reply: Reply<unknown>) => void>()
  #lastId = 0

  ask(send: (id: number) => void): Promise<unknown> {
    const id = ++this.#lastId
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.#fail(id, 'The workbench did not answer.'), agentLimits.answerTime)
      this.#open.set(id, (reply) => {
        clearTimeout(timer)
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
