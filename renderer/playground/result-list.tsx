import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react'
import { useStore } from 'zustand'
import { useTargets } from '../shell/targets'
import { useAppearance } from '../ui/appearance'
import { windowOf } from '../ui/windows'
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

function Rows({ results, label, empty, columns }: Props & { columns: number }) {
  const list = useStore(results.store, (state) => state.results)
  const targets = useTargets((state) => state.targets)
  const tree = useRef<TreeHandle>(null)
  const rows = useMemo(() => {
    const mixed = list.some(({ target }) => target !== list[0]?.target)
    const titleOf = (id: string) => targets.find((target) => target.id === id)?.title ?? 'ended'
    return list.flatMap((result) =>
      resultNodes(result, {
        columns,
        targetTitle: mixed ? titleOf(result.target) : undefined,
        drop: () => results.remove([result.owner]),
      }),
    )
  }, [results, list, targets, columns])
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
  const fontSize = useAppearance((state) => state.fontSize)
  const frame = useRef<HTMLDivElement>(null)
  const [width, setWidth] = useState(600)
  useEffect(() => {
    const element = frame.current
    if (!element) return
    const observer = new (windowOf(element).ResizeObserver)(() =>
      setWidth((last) => element.clientWidth || last),
    )
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  // The code font's characters are 0.6 em wide; the icons and the line's tag take some 18 of them.
  const columns = Math.max(20, Math.floor(width / (fontSize * 0.6)) - 18)
  // A new tree after clearing, so that what the old one read is released too.
  return (
    <div ref={frame} className="fill">
      <Rows key={String(isEmpty)} columns={columns} {...props} />
    </div>
  )
}
