import { Branch, type Opening } from './branch'
import type { TreeNode, TreeRows } from './tree-node'

/** A place in the tree. It has no `node` while that is loading, or where it stands in for a branch with no rows. */
export interface Line {
  branch: Branch
  index: number
  depth: number
  node?: TreeNode
}

/** How the outline sees a node: with what has been learnt about it since, and what lies below it. */
export interface NodeReader {
  current(node: TreeNode, branch: Branch): TreeNode
  rowsOf(node: TreeNode): TreeRows | undefined
}

/** A tree as a flat list of lines. Its cost follows the number of expanded rows, never the number of rows. */
export class Outline {
  readonly root: Branch
  private measures = new Map<Branch, { size: number; open: Opening[] }>()

  constructor(
    rows: TreeRows,
    private readonly reader: NodeReader,
  ) {
    this.root = new Branch(rows)
    this.reconcile(this.root)
  }

  get size(): number {
    return this.root.total === 0 ? 0 : this.measure(this.root).size
  }

  /** After a branch's rows changed: finds its expanded rows again, and hands them their new children. */
  reconcile(branch: Branch): void {
    this.measures.clear()
    for (const { offset, nodes } of branch.runs()) {
      nodes.forEach((node, at) => {
        const isNew = node.open && !branch.folded.has(node.key) && !branch.openings.has(node.key)
        if (isNew) this.expand({ branch, index: offset + at, node })
      })
    }
    for (const [key, opening] of branch.openings) {
      opening.index = branch.locate(key, opening.index)
      if (opening.index < 0) {
        // A row that has gone is remembered as expanded, since it may return with the next step.
        opening.branch.invalidate()
        continue
      }
      const node = branch.nodeAt(opening.index)
      if (node) opening.node = this.reader.current(node, branch)
      const rows = this.reader.rowsOf(opening.node)
      if (!rows) opening.index = -1
      else if (opening.branch.setRows(rows)) this.reconcile(opening.branch)
    }
  }

  isExpanded({ branch, node, index }: Line): boolean {
    return node !== undefined && branch.openings.get(node.key)?.index === index
  }

  expand({ branch, index, node }: Omit<Line, 'depth'>): Branch | undefined {
    const rows = node && this.reader.rowsOf(node)
    if (!node || !rows) return undefined
    const known = branch.openings.get(node.key)
    if (known?.index === index) return known.branch
    const opened = new Branch(rows, { branch, key: node.key })
    branch.folded.delete(node.key)
    branch.openings.set(node.key, { index, node, branch: opened })
    this.reconcile(opened)
    return opened
  }

  collapse({ branch, node }: Line): void {
    if (!node) return
    if (node.open) branch.folded.add(node.key)
    branch.openings.delete(node.key)
    this.measures.clear()
  }

  lineAt(position: number): Line {
    let branch = this.root
    let rest = position
    for (let depth = 0; ; depth++) {
      let below: Branch | undefined
      for (const opening of this.measure(branch).open) {
        if (rest <= opening.index) break
        const { size } = this.measure(opening.branch)
        if (rest <= opening.index + size) {
          rest -= opening.index + 1
          below = opening.branch
          break
        }
        rest -= size
      }
      if (!below) return this.line(branch, rest, depth)
      branch = below
    }
  }

  line(branch: Branch, index: number, depth = 0): Line {
    const node = branch.nodeAt(index)
    return { branch, index, depth, node: node && this.reader.current(node, branch) }
  }

  /** The line of a branch's row, or -1 when a row above it is folded or gone. */
  positionOf(branch: Branch, index: number): number {
    let position = index
    for (const opening of this.measure(branch).open) {
      if (opening.index < index) position += this.measure(opening.branch).size
    }
    if (!branch.parent) return position
    const opening = this.openingOf(branch)
    const above = opening ? this.positionOf(branch.parent.branch, opening.index) : -1
    return above < 0 ? -1 : above + 1 + position
  }

  openingOf(branch: Branch): Opening | undefined {
    const opening = branch.parent?.branch.openings.get(branch.parent.key)
    return opening?.branch === branch && opening.index >= 0 ? opening : undefined
  }

  *branches(from: Branch = this.root): Generator<Branch> {
    yield from
    for (const opening of from.openings.values()) yield* this.branches(opening.branch)
  }

  private measure(branch: Branch): { size: number; open: Opening[] } {
    const known = this.measures.get(branch)
    if (known) return known
    const total = branch.total ?? 0
    const open = [...branch.openings.values()]
      .filter(({ index }) => index >= 0 && index < total)
      .sort((a, b) => a.index - b.index)
      .filter((opening, at, all) => opening.index !== all[at - 1]?.index)
    const size = open.reduce((sum, opening) => sum + this.measure(opening.branch).size, Math.max(total, 1))
    this.measures.set(branch, { size, open })
    return { size, open }
  }
}
