import { useEffect, useRef, useState } from 'react'
import type { InspectorEvents } from '../../shared/contract/inspector'
import { messageOf } from '../../shared/failure'
import { call, on } from '../bridge'
import { reportProblem } from '../ui/problems'

type OnProgress = (event: InspectorEvents['inspector.progress']) => void

/** Starts a job under a new name, follows its progress, and cancels it on the signal. */
export async function runJob<Result>(
  signal: AbortSignal,
  start: (job: string) => Promise<Result>,
  onProgress: OnProgress,
): Promise<Result> {
  const job = crypto.randomUUID()
  const cancel = () => void call('inspector.cancel', { job }).catch(reportProblem)
  const stop = on('inspector.progress', (event) => event.job === job && !signal.aborted && onProgress(event))
  signal.addEventListener('abort', cancel)
  try {
    return await start(job)
  } finally {
    stop()
    signal.removeEventListener('abort', cancel)
  }
}

export type JobState =
  | { state: 'idle' | 'cancelled' }
  | { state: 'running'; progress: number }
  | { state: 'failed'; message: string }

/** One job at a time for a view: starting the next, or closing the view, cancels the last. */
export function useJob() {
  const [status, setStatus] = useState<JobState>({ state: 'idle' })
  const current = useRef<AbortController>(undefined)
  useEffect(() => () => current.current?.abort(), [])

  const [controls] = useState(() => ({
    /** `done` is not called for a job that failed or was cancelled. */
    start<Result>(
      start: (job: string) => Promise<Result>,
      done: (result: Result) => void,
      onProgress?: OnProgress,
    ): void {
      current.current?.abort()
      current.current = new AbortController()
      const { signal } = current.current
      setStatus({ state: 'running', progress: 0 })
      runJob(signal, start, (event) => {
        setStatus({ state: 'running', progress: event.progress })
        onProgress?.(event)
      }).then(
        (result) => {
          if (signal.aborted) return
          setStatus({ state: 'idle' })
          done(result)
        },
        (error) => signal.aborted || setStatus({ state: 'failed', message: messageOf(error) }),
      )
    },
    cancel(): void {
      current.current?.abort()
      setStatus({ state: 'cancelled' })
    },
  }))
  return { status, ...controls }
}
