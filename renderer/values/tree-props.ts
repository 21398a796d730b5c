import type { ReactNode, Ref } from 'react'
import type { Owner } from '../../shared/values/value'
import type { MenuName } from '../shell/commands'
import type { Context } from '../shell/subjects'
import type { DropTarget } from '../ui/drag'
import type { TreeHandle } from './tree-handle'
import type { TreeNode, TreeRows } from './tree-node'

export interface TreeProps {
  /** Its accessible name. */
  label: string
  /** A list (keep it memoised), or a source such as `valueRows(…)`. */
  rows: TreeRows
  /** Holds what the tree reads, and is released when the tree goes. Get one from `useOwner`. Read once. */
  owner: Owner
  /** Also list the methods of expanded objects. Read once. */
  methods?: boolean
  multiple?: boolean
  /** The cursor first lands on the last row. */
  startAtEnd?: boolean
  /** Changes any row as it is drawn, those inside values too (they have `slot`). It may read React state. */
  decorate?(node: TreeNode): TreeNode
  /** Subjects for commands, beside `tree`, `node`, `nodes`, `value`, `values` and the row's own. */
  subjects?(selected: TreeNode[]): Context
  /** Context menus of the space that no row fills. */
  menus?: MenuName[]
  /** Takes the drops that no row takes. */
  drop?: DropTarget
  /** Called when the drawn rows change. */
  onVisible?(nodes: TreeNode[]): void
  /** Called when the person moves the cursor or clicks a row. */
  onSelect?(node: TreeNode): void
  /** Shown when there are no rows. */
  empty?: ReactNode
  className?: string
  ref?: Ref<TreeHandle>
}
