import type { Branch } from './branch'
import type { Line, Outline } from './outline'
import type { TreeNode } from './tree-node'

interface Mark {
  branch: Branch
  index: number
  node?: TreeNode
}

/** The cursor and the selected rows. They follow their rows' keys as the tree changes. */
export class Selection {
  private cursor: Mark | undefined
  private anchor: Mark | undefined
  private lastPosition = 0
  /** Empty when only the cursor's row is selected. */
  private marks = new Map<Branch, Map<string, Mark>>()

  constructor(private readonly outline: Outline) {}

  /** The cursor's line. When its row has gone, the row that took its place. */
  get position(): number {
    if (!this.cursor || this.outline.size === 0) return -1
    const found = this.positionOf(this.cursor)
    this.lastPosition = Math.min(found < 0 ? this.lastPosition : found, this.outline.size - 1)
    return this.lastPosition
  }

  get anchorPosition(): number {
    const found = this.anchor ? this.positionOf(this.anchor) : -1
    return found < 0 ? Math.max(this.position, 0) : found
  }

  get line(): Line | undefined {
    const { position } = this
    return position < 0 ? undefined : this.outline.lineAt(position)
  }

  moveTo(position: number, { keep = false } = {}): void {
    this.cursor = this.outline.lineAt(position)
    this.lastPosition = position
    if (keep) return
    this.anchor = this.cursor
    this.marks.clear()
  }

  toggle(position: number): void {
    const before = this.line
    if (this.marks.size === 0 && before) this.add(before)
    this.moveTo(position, { keep: true })
    this.anchor = this.cursor
    const line = this.outline.lineAt(position)
    if (!line.node || !this.marks.get(line.branch)?.delete(line.node.key)) this.add(line)
  }

  replace(lines: Line[]): void {
    this.marks.clear()
    for (const line of lines) this.add(line)
  }

  has(line: Line, position: number): boolean {
    if (this.marks.size === 0) return position === this.position
    return line.node !== undefined && (this.marks.get(line.branch)?.has(line.node.key) ?? false)
  }

  /** The selected rows that are still there, from the top. */
  nodes(): TreeNode[] {
    const placed = [...this.marks.values()]
      .flatMap((marks) => [...marks.values()])
      .map((mark) => ({ position: this.positionOf(mark), mark }))
      .filter(({ position }) => position >= 0)
      .sort((a, b) => a.position - b.position)
    const nodes = placed.map(({ mark }) => this.outline.line(mark.branch, mark.index).node ?? mark.node)
    return (nodes.length > 0 ? nodes : [this.line?.node]).filter((node) => node !== undefined)
  }

  private add(line: Line): void {
    if (!line.node) return
    const marks = this.marks.get(line.branch) ?? new Map<string, Mark>()
    this.marks.set(line.branch, marks.set(line.node.key, { ...line }))
  }

  private positionOf(mark: Mark): number {
    const index = mark.node ? mark.branch.locate(mark.node.key, mark.index) : mark.index
    if (index < 0) return -1
    mark.index = index
    return this.outline.positionOf(mark.branch, index)
  }
}
