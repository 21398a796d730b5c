import type { ReactNode } from 'react'
import type { Row, Value } from '../../shared/values/value'
import type { MenuName } from '../shell/commands'
import type { Context } from '../shell/subjects'
import type { DragItem, DropTarget } from '../ui/drag'
import type { ValuePath } from './shown-value'

/** One row: `before`, `label`, the value's preview or `content`, then at the right its tags and `after`. */
export interface TreeNode {
  /** Unique among its siblings and stable: expansion and selection follow it. */
  key: string
  label?: string
  /** Makes the row a value: it previews, expands, drags, opens and has the value menu. */
  value?: Value
  /** How the value was reached; by default, a root named `label`. */
  path?: ValuePath
  /** Rows below it, in place of the value's own. */
  children?: TreeRows
  /** Whether it is expanded when first seen. */
  open?: boolean
  before?: ReactNode
  /** Drawn in place of the preview. */
  content?: ReactNode
  after?: ReactNode
  className?: string
  /** What commands see when this row has the cursor. It also serves to hang typed data on a row. */
  subjects?: Context
  /** Context menus, besides `value`. */
  menus?: MenuName[]
  /** What dragging it carries; by default, its value under its name. A row with an `entry` shows no tag for that chest. */
  drag?: DragItem
  drop?: DropTarget
  /** Double click or Enter. By default a value opens in an inspector and a group folds. */
  activate?(): unknown
  /** Set by the tree on the rows of a value: the slot and whose it is. */
  slot?: { parent: Value; row: Row; index: number }
  /** Set by the tree on a getter that was run and threw. */
  threw?: boolean
}

/** Rows that are fetched as they come into view. */
export interface TreeSource {
  /** When this changes, the visible rows are loaded again; the old ones stay until then. */
  version: unknown
  /** They are also loaded again on this target's `values.stale`, and never once it has ended. */
  target?: string
  load(offset: number, count: number): Promise<{ total: number; nodes: TreeNode[] }>
}

export type TreeRows = readonly TreeNode[] | TreeSource

export const isSource = (rows: TreeRows): rows is TreeSource => 'load' in rows
