import { type RefObject, useEffect, useReducer, useRef, useState } from 'react'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { RowRange } from '../../../shared/inspector/queries'
import { useTargets } from '../../shell/targets'
import type { TreeHandle } from '../../values/tree-handle'
import type { TreeNode } from '../../values/tree-node'
import { type Asker, useWatch } from '../use-answer'
import { LiveRows, rangesOf } from './live-rows'

const fadeCheckMs = 500

/** Keeps a tree's visible rows as they are in the program, and knows which of them have just changed. */
export function useLiveRows(
  asker: Asker,
  root: Pick<RowRange, 'handle' | 'part'>,
  tree: RefObject<TreeHandle | null>,
  active: boolean,
) {
  const [live] = useState(() => new LiveRows())
  const [, redraw] = useReducer((turn: number) => turn + 1, 0)
  const [visible, setVisible] = useState<TreeNode[]>([])
  const isAtRoot = (node: TreeNode) => node.path?.steps.length === 1
  const partOf = (node: TreeNode) => (isAtRoot(node) ? root.part : undefined)
  const ranges = rangesOf(visible, root, isAtRoot)
  /** The root's size as the tree last loaded it. */
  const loadedTotal = useRef<number>(undefined)

  useWatch(asker, active ? { kind: 'rows', ranges } : undefined, (answer) => {
    if (answer.kind !== 'rows') return
    const totals = ranges.map((range) => (range.part ? loadedTotal.current : live.totalOf(range)))
    live.update(ranges, answer.pages, Date.now(), visible)
    const resized = ranges.some((range, at) => totals[at] !== undefined && totals[at] !== live.totalOf(range))
    if (resized || visible.some((node) => node.slot && live.rowFor(node.slot, partOf(node)) === null))
      tree.current?.refresh()
    redraw()
  })

  // While the program is paused the marks stay: they are what the last step or run changed.
  const isPaused = useTargets(({ frames }) => frames[asker.target] !== undefined)
  const hasMarks = live.fade(0)
  useEffect(() => {
    if (!hasMarks || isPaused) return
    const timer = setInterval(() => {
      live.fade(Date.now() - inspectorLimits.markMs)
      redraw()
    }, fadeCheckMs)
    return () => clearInterval(timer)
  }, [live, hasMarks, isPaused])
  useEffect(() => {
    if (isPaused) return () => void live.fade(Date.now())
  }, [live, isPaused])

  return {
    loadedTotal,
    total: live.totalOf(root),
    onVisible: setVisible,
    current(node: TreeNode): { node: TreeNode; changed: boolean } {
      if (!node.slot) return { node, changed: false }
      const row = live.rowFor(node.slot, partOf(node))
      const fresh = row?.value ? { ...node, value: row.value, slot: { ...node.slot, row } } : node
      return { node: fresh, changed: live.isMarked(node.slot) }
    },
  }
}
