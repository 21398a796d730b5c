import { type ReactNode, useEffect, useMemo, useRef } from 'react'
import { useStore } from 'zustand'
import { useTargets } from '../shell/targets'
import { useOwner } from '../values/owner'
import type { TreeHandle } from '../values/tree-handle'
import { ValueTree } from '../values/value-tree'
import { resultNodes } from './result-nodes'
import type { Result, Results } from './results'
import './result-list.css'

declare module '../shell/subjects' {
  interface Subjects {
    /** The list that the run commands write to. Give it to an editor, or a whole window, that has its own. */
    results: Results
    result: Result
  }
}

interface Props {
  results: Results
  label: string
  empty?: ReactNode
}

function Rows({ results, label, empty }: Props) {
  const list = useStore(results.store, (state) => state.results)
  const targets = useTargets((state) => state.targets)
  const tree = useRef<TreeHandle>(null)
  const rows = useMemo(() => {
    const mixed = list.some(({ target }) => target !== list[0]?.target)
    const titleOf = (id: string) => targets.find((target) => target.id === id)?.title ?? 'ended'
    return list.flatMap((result) => resultNodes(result, mixed ? titleOf(result.target) : undefined))
  }, [list, targets])
  const latest = list.at(-1)
  useEffect(() => latest && tree.current?.scrollToEnd(), [latest])
  return (
    <ValueTree
      ref={tree}
      className="result-list"
      label={label}
      rows={rows}
      owner={useOwner('result')}
      menus={['result']}
      subjects={() => ({ results })}
      empty={empty}
      startAtEnd
    />
  )
}

export function ResultList(props: Props) {
  const isEmpty = useStore(props.results.store, (state) => state.results.length === 0)
  // A new tree after clearing, so that what the old one read is released too.
  return <Rows key={String(isEmpty)} {...props} />
}
