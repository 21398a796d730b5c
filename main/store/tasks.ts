import { WorkbenchError } from '../../shared/failure'
import type { Emit } from '../parts'

export interface Task {
  signal?: AbortSignal
  onProgress?(progress: number): void
}

/** The work that a person can watch and cancel, by the names that its callers chose. */
export class Tasks {
  readonly #running = new Map<string, AbortController>()

  constructor(private readonly emit: Emit) {}

  async run<Result>(name: string | undefined, work: (task: Task) => Promise<Result>): Promise<Result> {
    if (name === undefined) return work({})
    const controller = new AbortController()
    this.#running.set(name, controller)
    try {
      const onProgress = (progress: number) => this.emit('store.progress', { task: name, progress })
      return await work({ signal: controller.signal, onProgress })
    } finally {
      this.#running.delete(name)
    }
  }

  cancel(name: string): void {
    this.#running.get(name)?.abort(new WorkbenchError('AbortError', 'It was cancelled.'))
  }
}
