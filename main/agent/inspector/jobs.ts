import { WorkbenchError } from '../../../shared/failure'
import type { Job, Slice } from '../../../shared/inspector/jobs'
import type { Owner } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { copyAsJson } from './copy/json'
import { copyAsLiteral } from './copy/literal'
import { search } from './search'
import type { Table } from './table/table'
import { plot } from './views/plot'
import { advance, emptySlice, type Work } from './work'

/** The jobs in progress. Main asks for each slice, so the program runs between two of them. */
export class Jobs {
  readonly #running = new Map<number, { work: Work; slice: Slice }>()

  constructor(
    private readonly agent: Agent,
    private readonly tableOf: (owner: Owner, collection: unknown) => Table,
  ) {}

  slice(id: number, job?: Job): Slice {
    const slice = emptySlice()
    const running = job ? { work: this.#workOf(job, slice), slice } : this.#running.get(id)
    if (!running) throw new WorkbenchError('CancelledError', 'This was cancelled.')
    this.#running.delete(id)
    const made = advance(running.work, running.slice)
    if (!made.done) this.#running.set(id, running)
    return made
  }

  abandon(id: number): void {
    this.#running.delete(id)
  }

  #workOf(job: Job, slice: Slice): Work {
    const value = this.agent.handles.resolve(job.handle)
    switch (job.kind) {
      case 'json':
      case 'exactJson':
        return copyAsJson(value, slice, job.kind === 'exactJson')
      case 'literal':
        return copyAsLiteral(value, slice)
      case 'plot':
        return plot(value as object, slice)
      case 'search':
        return search(value, job, (found) => this.agent.keep(found, job.owner), slice)
      case 'arrange':
        return this.tableOf(job.owner, value).arrange(job, slice)
      case 'csv':
        return this.tableOf(job.owner, value).csv(slice)
    }
  }
}
