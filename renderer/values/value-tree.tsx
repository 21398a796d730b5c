import { type MouseEvent, useId } from 'react'
import { showCommandMenu } from '../shell/commands'
import { type Context, contextAt, useSubjects } from '../shell/subjects'
import { Empty } from '../ui/controls'
import { type DragItem, startDrag, useDropTarget } from '../ui/drag'
import { attempt } from '../ui/notices'
import { openValue } from './open-value'
import type { Line } from './outline'
import { RowContent } from './row-content'
import { handleTreeKey } from './tree-keys'
import type { TreeNode } from './tree-node'
import type { TreeProps } from './tree-props'
import { TreeRow } from './tree-row'
import { useTree } from './use-tree'
import { isUnreadGetter, shownValueOf } from './value-rows'
import './value-tree.css'

function dragItemOf(node: TreeNode): DragItem | undefined {
  const shown = shownValueOf(node)
  return node.drag ?? (shown && { name: shown.name, value: shown.value })
}

const isOnControl = (event: MouseEvent) =>
  Boolean((event.target as Element).closest('input, button, [popover]'))

/** The one tree: virtual, paged, kept fresh on `values.stale`, with the keys and roles of the ARIA tree pattern. */
export function ValueTree(props: TreeProps) {
  const { label, multiple = false } = props
  const id = useId()
  const { scroller, model, virtual, lines, handle, decorated, editOf, endEdit } = useTree(props)
  const { outline, selection } = model
  const drop = useDropTarget(props.drop)
  const cursorNode = () => selection.line?.node && decorated(selection.line.node)

  const subjectsRef = useSubjects((): Context => {
    const node = cursorNode()
    const nodes = handle.selected()
    const values = nodes.flatMap((each) => shownValueOf(each) ?? [])
    const own = { tree: handle, node, nodes, value: node && shownValueOf(node), values }
    return { ...own, ...props.subjects?.(nodes), ...node?.subjects }
  })
  const selected = () => {
    model.changed()
    const node = cursorNode()
    if (node) props.onSelect?.(node)
  }
  const activate = (line: Line) => {
    if (!line.node) return model.refresh()
    const node = decorated(line.node)
    const shown = shownValueOf(node)
    if (node.activate) void attempt(node.activate)
    else if (isUnreadGetter(node)) void model.runGetter(line)
    else if (shown) void openValue(shown)
    else model.toggle(line)
  }
  const onContextMenu = (event: MouseEvent) => {
    if ((event.target as Element).closest('input')) return
    event.preventDefault()
    const byKey = event.button !== 2
    const row = (event.target as Element).closest('.tree-row')
    const node = (row || byKey) && cursorNode()
    if (!node) {
      const around = contextAt(event.currentTarget.parentElement)
      return void showCommandMenu(
        props.menus ?? [],
        { ...around, tree: handle, ...props.subjects?.([]) },
        event,
      )
    }
    const menus = [...(node.menus ?? []), ...(node.value ? ['value'] : [])]
    const cursorRow = event.currentTarget.querySelector('[data-cursor]')
    void showCommandMenu(menus, contextAt(event.currentTarget), (byKey && cursorRow) || event)
  }

  const cursor = selection.position
  const keys = new Set<string>()
  const rowOf = (plain: Line, at: number) => {
    const position = virtual.first + at
    const node = plain.node && decorated(plain.node)
    const line = { ...plain, node }
    // While a fresh page stands beside an outdated one, a row can be on both.
    const ownKey = `${line.branch.id} ${node?.key ?? line.index}`
    const key = keys.has(ownKey) ? `${ownKey} at ${position}` : ownKey
    keys.add(key)
    const edit = editOf(line)
    const isSelected = selection.has(line, position)
    const expandable = plain.node && model.reader.rowsOf(plain.node) !== undefined
    const onMouseDown = (event: MouseEvent) => {
      if (edit) return
      if (multiple && event.shiftKey) return void model.selectTo(position)
      // A press may start a drag of the whole selection, so it is the click that narrows or toggles it.
      if (multiple && (event.ctrlKey || event.metaKey) && event.button === 0) return
      selection.moveTo(position, { keep: isSelected })
      model.changed()
    }
    const onClick = (event: MouseEvent) => {
      if (isOnControl(event) || (multiple && event.shiftKey)) return
      if (multiple && (event.ctrlKey || event.metaKey)) selection.toggle(position)
      else selection.moveTo(position)
      selected()
    }
    return (
      <TreeRow
        key={key}
        id={`${id}-${position}`}
        line={line}
        top={virtual.topOf(position)}
        expanded={expandable ? outline.isExpanded(plain) : undefined}
        ended={model.hasEnded(line.branch)}
        aria-selected={isSelected}
        data-cursor={position === cursor || undefined}
        draggable={node && !edit && dragItemOf(node) !== undefined}
        onToggle={() => model.toggle(plain)}
        onMouseDown={onMouseDown}
        onClick={onClick}
        onDoubleClick={(event) => isOnControl(event) || activate(plain)}
        onDragStart={(event) => {
          const nodes = selection.has(line, position) || !node ? handle.selected() : [node]
          startDrag(
            event,
            nodes.flatMap((each) => dragItemOf(each) ?? []),
          )
        }}
      >
        {node && (
          <RowContent
            node={node}
            edit={edit}
            endEdit={() => endEdit(edit)}
            runGetter={() => model.runGetter(plain)}
          />
        )}
      </TreeRow>
    )
  }

  return (
    <div className={`tree-frame fill ${props.className ?? ''}`} {...drop.props}>
      <div
        ref={(element) => {
          scroller.current = element
          subjectsRef(element)
        }}
        className="tree"
        role="tree"
        aria-label={label}
        aria-multiselectable={multiple}
        aria-activedescendant={
          cursor >= virtual.first && cursor < virtual.end ? `${id}-${cursor}` : undefined
        }
        tabIndex={0}
        onContextMenu={onContextMenu}
        onFocus={(event) => {
          if (cursor >= 0 || outline.size === 0 || !event.currentTarget.matches(':focus-visible')) return
          selection.moveTo(props.startAtEnd ? outline.size - 1 : 0)
          model.changed()
        }}
        onKeyDown={(event) => {
          if (event.target !== event.currentTarget) return
          if (!handleTreeKey(event, { model, multiple, activate, ...virtual })) return
          event.preventDefault()
          if (selection.position !== cursor) selected()
        }}
      >
        <div className="tree-rows" style={{ height: virtual.height }}>
          {lines.map(rowOf)}
        </div>
      </div>
      {outline.size === 0 && props.empty && <Empty>{props.empty}</Empty>}
      {drop.hint}
    </div>
  )
}
