import { Icon, IconButton, Tag } from '../ui/controls'
import { NameInput } from '../ui/name-input'
import { closesCycle } from './shown-value'
import type { RowEdit } from './tree-handle'
import type { TreeNode } from './tree-node'
import { ChestTags, Preview } from './value-line'
import { isUnreadGetter, shownValueOf } from './value-rows'

interface Props {
  node: TreeNode
  edit?: RowEdit
  endEdit(): void
  runGetter(): void
}

function Body({ node, runGetter }: Pick<Props, 'node' | 'runGetter'>) {
  if (node.content !== undefined) return <span className="tree-content">{node.content}</span>
  if (node.value) return <Preview tokens={node.value.preview} />
  if (node.slot?.row.role === 'hole') return <span className="tree-note">empty</span>
  if (!isUnreadGetter(node)) return null
  return (
    <button
      type="button"
      className="run-getter"
      tabIndex={-1}
      aria-label={`Run getter ${node.label}`}
      onClick={runGetter}
    >
      <Icon name="play" />
      run getter
    </button>
  )
}

/** The one look of a value's row, wherever it stands. */
export function RowContent({ node, edit, endEdit, runGetter }: Props) {
  const field = edit && <NameInput {...edit} onDone={endEdit} />
  const row = node.slot?.row
  const shown = shownValueOf(node)
  const isCode = node.value !== undefined || node.slot !== undefined || node.drag !== undefined
  const label = node.label !== undefined && (
    <span
      className={isCode ? 'tree-label code' : 'tree-label'}
      data-faint={row?.nonEnumerable || row?.role === 'internal' || undefined}
      title={node.label}
    >
      {node.label}
    </span>
  )
  if (edit && edit.part !== 'value') {
    return (
      <>
        {node.before}
        {field}
      </>
    )
  }
  return (
    <>
      {node.before}
      {label}
      {field ?? (
        <>
          {node.threw && <Tag tone="danger">threw</Tag>}
          <Body node={node} runGetter={runGetter} />
          {row?.role === 'accessor' && (node.value || node.threw) && (
            <IconButton
              icon="refresh"
              label={`Run getter ${node.label} again`}
              tabIndex={-1}
              onClick={runGetter}
            />
          )}
          <span className="tree-end">
            {shown && closesCycle(shown) && <Tag title="This is the same object as one above it">cycle</Tag>}
            {node.value && <ChestTags value={node.value} except={node.drag?.entry?.chest} />}
            {node.after}
          </span>
        </>
      )}
    </>
  )
}
