import { useEffect, useRef, useState } from 'react'
import type { Pause } from '../../../shared/contract/debugger'
import { messageOf } from '../../../shared/failure'
import type { Value } from '../../../shared/values/value'
import { call } from '../../bridge'
import { newOwner, release } from '../../values/owner'
import { rootPath } from '../../values/shown-value'
import type { TreeNode } from '../../values/tree-node'
import { executionOf } from '../store'

declare module '../../shell/subjects' {
  interface Subjects {
    /** The code of a watch expression. */
    watch: string
  }
}

/** A watch's value, or why it has none. */
type Readings = ReadonlyMap<string, Value | string>

/**
 * A watch runs once for each frame. After that it is only read with side effects forbidden, since running it
 * counts as a change, which would have it run again.
 */
export function useWatchReadings(watches: string[], pause: Pause | undefined, revision: number): Readings {
  const [readings, setReadings] = useState<Readings>(new Map())
  const round = useRef({ pause, owner: '', ran: new Set<string>() })

  const hasWatches = watches.length > 0
  useEffect(() => {
    if (!hasWatches) return
    if (!pause) return setReadings(new Map())
    const owner = newOwner('watch')
    round.current = { pause, owner, ran: new Set() }
    return () => release(owner)
  }, [pause, hasWatches])

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new revision has the watches read again
  useEffect(() => {
    if (!pause) return
    const { owner, ran } = round.current
    const isCurrent = () => round.current.pause === pause && executionOf(pause.target).state === 'paused'
    for (const code of watches) {
      const evaluation = { context: { target: pause.target, frame: pause.selected }, code, owner }
      const isFirst = !ran.has(code)
      ran.add(code)
      void call('playground.peek', evaluation)
        .then(
          (value) => value ?? (isFirst && isCurrent() ? call('playground.evaluate', evaluation) : undefined),
        )
        .catch(messageOf)
        .then(
          (reading) => reading && isCurrent() && setReadings((before) => new Map(before).set(code, reading)),
        )
    }
  }, [watches, pause, revision])
  return readings
}

export function watchNode(code: string, reading: Value | string | undefined): TreeNode {
  const node = { key: code, label: code, menus: ['watch'], subjects: { watch: code } }
  if (typeof reading === 'object') return { ...node, value: reading, path: rootPath(code, code) }
  const content = (
    <span className={reading ? 'tree-failure' : 'tree-note'} title={reading}>
      {reading ?? 'not available'}
    </span>
  )
  return { ...node, content, className: 'code' }
}
