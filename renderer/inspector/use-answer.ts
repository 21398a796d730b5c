import { useEffect, useRef, useState } from 'react'
import { messageOf } from '../../shared/failure'
import type { Answer, AnswerTo, Query } from '../../shared/inspector/queries'
import { call, on } from '../bridge'
import { isLive, useTarget } from '../shell/targets'
import { reportProblem } from '../ui/problems'

/** A window, as its views need it. */
export interface Asker {
  id: string
  target: string
}

type Listener = (answer: Answer) => void

let lastWatch = 0

/** Watches the answer to a question for as long as the program lives. With no question it rests. */
export function useWatch(
  { id, target }: Asker,
  query: Query | undefined,
  listener: Listener,
  { once = false } = {},
): void {
  const latest = useRef(listener)
  latest.current = listener
  const lives = (useTarget(target)?.state ?? 'ended') !== 'ended'
  const asked = query && lives ? JSON.stringify(query) : undefined

  useEffect(() => {
    if (asked === undefined) return
    const watch = ++lastWatch
    let wanted = true
    // An event can overtake the first answer.
    let heard = false
    const stop = on('inspector.answered', (event) => {
      if (event.id !== id || event.watch !== watch) return
      latest.current(event.answer)
      heard = true
    })
    const input = { id, query: JSON.parse(asked) as Query }
    const first = once ? call('inspector.ask', input) : call('inspector.watch', { ...input, watch })
    void first
      .catch((error): Answer => ({ kind: 'failed', message: messageOf(error) }))
      .then((answer) => {
        if (wanted && !heard && isLive(target)) latest.current(answer)
      })
    return () => {
      wanted = false
      stop()
      if (!once) call('inspector.unwatch', { id, watch }).catch(reportProblem)
    }
  }, [id, target, asked, once])
}

export interface Answered<Kind extends Query['kind']> {
  /** The latest good answer. It stays while the next is awaited, and after the program has ended. */
  answer?: AnswerTo<Kind>
  failure?: string
}

export function useAnswer<Asked extends Query>(
  asker: Asker,
  query: Asked | undefined,
  options?: { once?: boolean },
): Answered<Asked['kind']> {
  const [state, setState] = useState<Answered<Asked['kind']>>({})
  useWatch(
    asker,
    query,
    (answer) =>
      setState((before) =>
        answer.kind === 'failed'
          ? { ...before, failure: answer.message }
          : { answer: answer as AnswerTo<Asked['kind']> },
      ),
    options,
  )
  return state
}

/** Asks main for something when a view opens, and again when `key` changes. */
export function useLoaded<Result>(
  load: () => Promise<Result>,
  key: unknown,
): { result?: Result; failure?: string } {
  const [state, setState] = useState<{ result?: Result; failure?: string }>({})
  // biome-ignore lint/correctness/useExhaustiveDependencies: `key` stands for what `load` depends on
  useEffect(() => {
    let wanted = true
    load().then(
      (result) => wanted && setState({ result }),
      (error) => wanted && setState({ failure: messageOf(error) }),
    )
    return () => {
      wanted = false
    }
  }, [key])
  return state
}
