import type { IsAwaited } from '../ui/attention'
import type { InlineEdit } from '../ui/name-input'
import type { Line } from './outline'
import type { TreeModel } from './tree-model'
import type { TreeNode } from './tree-node'

declare module '../shell/subjects' {
  interface Subjects {
    tree: TreeHandle
    /** The row of a tree that has the cursor, and all the selected ones. */
    node: TreeNode
    nodes: TreeNode[]
  }
}

/** A row among its siblings: by key, by index, or by a key with the index at which to look for it. */
export type RowStep = string | number | { key: string; index: number }

export interface RowEdit extends InlineEdit {
  /** Which part of the row the field replaces; `label` if not given. */
  part?: 'label' | 'value'
}

export interface TreeHandle {
  focus(): void
  /** Expands down a path, then selects its last row and scrolls to it. It waits for rows that are on their way, unless the person goes on. */
  reveal(path: RowStep[], isAwaited?: IsAwaited): Promise<boolean>
  /** Edits the row that has the cursor, in place. */
  edit(edit: RowEdit): void
  /** Reads the visible rows again. */
  refresh(): void
  scrollToEnd(): void
  selected(): TreeNode[]
}

const revealPatience = 30_000

/** Expands along a path as far as its rows are known, and asks for those that are not. */
function follow(model: TreeModel, path: RowStep[]): Line | undefined {
  let branch = model.outline.root
  for (const [depth, step] of path.entries()) {
    const { key, index: hint = 0 }: { key?: string; index?: number } =
      typeof step === 'object' ? step : typeof step === 'string' ? { key: step } : { index: step }
    const index = key === undefined ? hint : branch.locate(key)
    const line = model.outline.line(branch, index, depth)
    if (!line.node) {
      void model.load(branch, hint)
      return undefined
    }
    if (depth === path.length - 1) return line
    const below = model.outline.expand(line)
    if (!below) return undefined
    branch = below
  }
  return undefined
}

/** Resolves with the line that a path leads to, or with nothing if it does not appear. */
export function findLine(model: TreeModel, path: RowStep[], isAwaited: IsAwaited): Promise<Line | undefined> {
  return new Promise((resolve) => {
    const finish = (line?: Line) => {
      clearTimeout(timer)
      stop()
      resolve(line)
    }
    const look = () => {
      if (!isAwaited()) return finish()
      const line = follow(model, path)
      if (line) finish(line)
    }
    const timer = setTimeout(finish, revealPatience)
    const stop = model.subscribe(look)
    look()
  })
}
