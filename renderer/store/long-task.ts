import { call, on } from '../bridge'
import { reportProblem } from '../ui/problems'
import { withProgress } from '../ui/progress'

/** Runs one of the store's commands under a name, with progress and a way to cancel. */
export function longTask<Result>(label: string, work: (task: string) => Promise<Result>): Promise<Result> {
  const task = crypto.randomUUID()
  return withProgress(`${label}…`, (signal, report) => {
    signal.addEventListener('abort', () => call('store.cancel', { task }).catch(reportProblem))
    let furthest = 0
    const stop = on('store.progress', (event) => {
      if (event.task !== task) return
      furthest = Math.max(furthest, event.progress)
      report(`${label}… ${Math.min(99, Math.floor(furthest * 100))}%`)
    })
    return work(task).finally(stop)
  })
}
