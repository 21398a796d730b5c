import { useMemo, useRef } from 'react'
import { call } from '../../bridge'
import { runCommand } from '../../shell/commands'
import { contextAt, useSubjects } from '../../shell/subjects'
import { isLive } from '../../shell/targets'
import { Button } from '../../ui/controls'
import { useOwner } from '../../values/owner'
import type { TreeHandle } from '../../values/tree-handle'
import type { TreeNode, TreeSource } from '../../values/tree-node'
import { nodesOf } from '../../values/value-rows'
import { ValueTree } from '../../values/value-tree'
import { counted } from '../counts'
import { canGrow, nounOf } from '../editing/add-dialog'
import { assigningDrop } from '../editing/slot-editing'
import { SlotTags } from '../rows/slot-tags'
import { useLiveRows } from '../rows/use-live-rows'
import type { ViewProps } from './view'
import { GoTo, ViewBar } from './view-bar'

const fewRows = 30

/** A double click edits a primitive or a method. Anything else opens, as it does everywhere. */
function commandFor({ slot, value, threw }: TreeNode): string | undefined {
  if (!slot || threw || slot.parent.kind === 'string') return undefined
  if (slot.row.role === 'method') return value?.kind === 'function' ? 'inspector.editMethod' : undefined
  const isPrimitive = slot.row.role === 'hole' || (value !== undefined && !value.expandable)
  return isPrimitive && slot.row.role !== 'internal' && slot.row.role !== 'accessor'
    ? 'inspector.editValue'
    : undefined
}

function RowsView({ part, ...view }: ViewProps & { part: 'items' | 'slots' }) {
  const { id, target, value, path, active, refreshes } = view
  const { handle } = value
  const tree = useRef<TreeHandle>(null)
  const live = useLiveRows(view, { handle, part }, tree, active)
  const { loadedTotal } = live
  const listed = { value, part }
  const subjectsRef = useSubjects(() => ({ listed }))

  const rows = useMemo((): TreeSource => {
    let relist = refreshes > 0
    return {
      version: `${handle} ${refreshes}`,
      target,
      async load(offset, count) {
        const ranges = [{ handle, part, offset, count, relist }]
        relist = false
        const answer = await call('inspector.ask', { id, query: { kind: 'rows', ranges } })
        const page = answer.kind === 'rows' ? answer.pages[0] : undefined
        if (!page) throw new Error(answer.kind === 'failed' ? answer.message : 'This value is gone.')
        loadedTotal.current = page.total
        return { total: page.total, nodes: nodesOf(value, path, page, offset) }
      },
    }
  }, [id, target, handle, value, path, part, refreshes, loadedTotal])

  const decorate = (loaded: TreeNode): TreeNode => {
    const { node, changed } = live.current(loaded)
    const { slot } = node
    if (!slot) return node
    const command = commandFor(node)
    return {
      ...node,
      className: changed ? 'changed' : undefined,
      after: <SlotTags row={slot.row} parent={slot.parent} value={node.value} changed={changed} />,
      menus: ['slot'],
      subjects: { slot },
      drop: assigningDrop(id, slot),
      activate: command === undefined ? undefined : () => runCommand(command),
    }
  }

  const total = live.total ?? loadedTotal.current
  const noun = nounOf(listed)
  return (
    <div ref={subjectsRef} className="fill">
      <ValueTree
        ref={tree}
        className="slot-tree"
        label={part === 'slots' ? 'Slots' : 'Items'}
        rows={rows}
        owner={useOwner('inspector')}
        menus={['slot']}
        decorate={decorate}
        onVisible={live.onVisible}
        empty={part === 'slots' ? 'No slots.' : 'Empty.'}
      />
      <ViewBar>
        <span className="muted">{total !== undefined && counted(total, noun)}</span>
        <span className="spacer" />
        {total !== undefined && total > fewRows && (
          <GoTo
            label="Go to index"
            total={total}
            go={(index) => tree.current?.reveal([index]).then((found) => found && tree.current?.focus())}
          />
        )}
        {canGrow(listed) && (
          <Button
            variant="quiet"
            icon="add"
            disabled={!isLive(target)}
            onClick={(event) => runCommand('inspector.add', contextAt(event.currentTarget))}
          >
            Add {noun}
          </Button>
        )}
      </ViewBar>
    </div>
  )
}

export const SlotsView = (view: ViewProps) => <RowsView {...view} part="slots" />
export const ItemsView = (view: ViewProps) => <RowsView {...view} part="items" />
