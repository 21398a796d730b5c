import type { ComponentProps, CSSProperties, ReactNode } from 'react'
import { Icon } from '../ui/controls'
import { useDropTarget } from '../ui/drag'
import { Progress } from '../ui/progress'
import type { Line } from './outline'

type Props = ComponentProps<'div'> & {
  line: Line
  top: number
  /** Missing for a row with nothing below it. */
  expanded?: boolean
  ended: boolean
  onToggle(): void
  children: ReactNode
}

function StandIn({ line: { branch }, ended }: Pick<Props, 'line' | 'ended'>) {
  if (branch.total === 0) return <span className="tree-note">empty</span>
  if (ended) return <span className="tree-note">not read before its program ended</span>
  if (!branch.failure) return <Progress label="Loading…" />
  return (
    <span className="tree-note tree-failure" title={branch.failure}>
      {branch.failure}
    </span>
  )
}

export function TreeRow({ line, top, expanded, ended, onToggle, children, ...rest }: Props) {
  const { node, depth, index, branch } = line
  const { props, hint } = useDropTarget(node?.drop)
  return (
    // biome-ignore lint/a11y/useFocusableInteractive: the tree keeps the focus, and names its active row
    <div
      role="treeitem"
      className={`tree-row ${node?.className ?? ''}`}
      style={{ top, '--depth': depth } as CSSProperties}
      aria-level={depth + 1}
      aria-posinset={index + 1}
      aria-setsize={branch.total || 1}
      aria-expanded={expanded}
      aria-label={node || branch.total === 0 || ended || branch.failure ? undefined : 'Loading'}
      {...rest}
      {...props}
    >
      <span
        className="tree-twisty"
        aria-hidden
        onClick={expanded === undefined ? undefined : onToggle}
        onDoubleClick={(event) => expanded !== undefined && event.stopPropagation()}
      >
        {expanded !== undefined && <Icon name={expanded ? 'chevron-down' : 'chevron-right'} />}
      </span>
      {node ? children : <StandIn line={line} ended={ended} />}
      {hint}
    </div>
  )
}
