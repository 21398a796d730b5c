import { useEffect, useImperativeHandle, useRef, useState, useSyncExternalStore } from 'react'
import { flushSync } from 'react-dom'
import { on } from '../bridge'
import { useTargets } from '../shell/targets'
import { awaitedFromNow } from '../ui/attention'
import { useVirtualRows } from '../ui/virtual-rows'
import type { Line } from './outline'
import { release } from './owner'
import { findLine, type RowEdit, type TreeHandle } from './tree-handle'
import { TreeModel } from './tree-model'
import type { TreeNode } from './tree-node'
import type { TreeProps } from './tree-props'

/** Ties a tree's model to React: its rows, its scrolling, its handle and its lifetime. */
export function useTree(props: TreeProps) {
  const scroller = useRef<HTMLDivElement>(null)
  const [model] = useState(() => new TreeModel(props.rows, props.owner, props.methods ?? false))
  const [editing, setEditing] = useState<{ edit: RowEdit; line: Line }>()
  useSyncExternalStore(model.subscribe, () => model.revision)
  model.setRows(props.rows)
  const { outline, selection } = model
  const virtual = useVirtualRows(scroller, outline.size)
  const decorated = (node: TreeNode) => props.decorate?.(node) ?? node
  const latest = useRef({ virtual, decorated, editing })
  latest.current = { virtual, decorated, editing }

  const lines = Array.from({ length: Math.max(0, virtual.end - virtual.first) }, (_, at) =>
    outline.lineAt(virtual.first + at),
  )
  const reported = useRef<TreeNode[]>([])
  useEffect(() => {
    model.show(lines)
    const nodes = lines.flatMap(({ branch, index }) => branch.nodeAt(index) ?? [])
    const before = reported.current
    if (nodes.length === before.length && nodes.every((node, at) => node === before[at])) return
    reported.current = nodes
    props.onVisible?.(nodes)
  })
  // biome-ignore lint/correctness/useExhaustiveDependencies: new rows may hold one that `reveal` waits for
  useEffect(() => model.announce(), [model, props.rows])
  useEffect(() => {
    const stop = on('values.stale', ({ target }) => model.refresh(target))
    const stopRetrying = useTargets.subscribe(
      (now, before) => now.targets !== before.targets && model.retryFailures(),
    )
    return () => {
      stop()
      stopRetrying()
      release(model.reader.owner)
    }
  }, [model])

  const [handle] = useState<TreeHandle>(() => ({
    focus: () => scroller.current?.focus(),
    scrollToEnd: () => latest.current.virtual.scrollTo(outline.size - 1),
    refresh: () => model.refresh(),
    selected: () => selection.nodes().map(latest.current.decorated),
    edit(edit) {
      const { line, position } = selection
      if (!line) return
      latest.current.virtual.scrollTo(position)
      setEditing({ edit, line })
    },
    async reveal(path, isAwaited = awaitedFromNow()) {
      const line = await findLine(model, path, isAwaited)
      const position = line ? outline.positionOf(line.branch, line.index) : -1
      if (position < 0) return false
      selection.moveTo(position)
      flushSync(() => model.changed())
      latest.current.virtual.scrollTo(position, typeof path.at(-1) === 'number' ? 'center' : 'nearest')
      return true
    },
  }))
  useImperativeHandle(props.ref, () => handle)

  return {
    scroller,
    model,
    virtual,
    lines,
    handle,
    decorated,
    editOf: ({ branch, node }: Line) =>
      editing?.line.branch === branch && editing.line.node?.key === node?.key ? editing.edit : undefined,
    endEdit(ended: RowEdit | undefined) {
      // A slow commit can end after the next edit has begun.
      if (latest.current.editing?.edit !== ended) return
      const element = scroller.current
      const focus = element?.ownerDocument.activeElement
      if (focus && (element.contains(focus) || focus === element.ownerDocument.body)) element.focus()
      setEditing(undefined)
    },
  }
}
