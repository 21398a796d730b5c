import { messageOf } from '../../shared/failure'
import { treeLimits } from './limits'
import { isSource, type TreeNode, type TreeRows } from './tree-node'

interface LoadedPage {
  nodes: readonly TreeNode[]
  generation: number
}

/** An expanded row. `index` is where it was last seen, or -1 while it is not among the rows. */
export interface Opening {
  index: number
  node: TreeNode
  branch: Branch
}

const { pageRows } = treeLimits
let lastId = 0

/** The rows below one node, of which it holds a few pages, and which of them are expanded. */
export class Branch {
  readonly id = ++lastId
  /** Unknown until the first page arrives. */
  total: number | undefined
  failure: string | undefined
  readonly openings = new Map<string, Opening>()
  /** The keys of rows that start expanded and were folded. */
  readonly folded = new Set<string>()
  /** Pages of an older generation are shown until they have been loaded again. */
  private generation = 0
  private failedAt = -1
  private readonly pages = new Map<number, LoadedPage>()
  private readonly loading = new Map<number, Promise<void>>()

  constructor(
    public rows: TreeRows,
    readonly parent?: { branch: Branch; key: string },
  ) {
    if (!isSource(rows)) this.total = rows.length
  }

  get target(): string | undefined {
    return isSource(this.rows) ? this.rows.target : undefined
  }

  /** Whether the rows differ from what it had. */
  setRows(rows: TreeRows): boolean {
    const before = this.rows
    this.rows = rows
    if (isSource(rows)) {
      if (!isSource(before)) this.total = undefined
      const same = isSource(before) && Object.is(before.version, rows.version)
      if (!same) this.invalidate()
      return !same
    }
    this.total = rows.length
    this.failure = undefined
    this.pages.clear()
    return rows !== before
  }

  invalidate(): void {
    this.generation++
  }

  forgetFailure(): void {
    this.failedAt = -1
  }

  nodeAt(index: number): TreeNode | undefined {
    if (index >= (this.total ?? 0)) return undefined
    if (!isSource(this.rows)) return this.rows[index]
    return this.pages.get(Math.floor(index / pageRows))?.nodes[index % pageRows]
  }

  /** The runs of rows at hand, the freshest last. */
  runs(): { offset: number; nodes: readonly TreeNode[] }[] {
    if (!isSource(this.rows)) return [{ offset: 0, nodes: this.rows }]
    return [...this.pages].map(([page, { nodes }]) => ({ offset: page * pageRows, nodes }))
  }

  /** Where a row is now, given where it was. A row on a page that is not at hand is taken not to have moved. */
  locate(key: string, was = -1): number {
    if (this.nodeAt(was)?.key === key) return was
    for (const { offset, nodes } of this.runs().reverse()) {
      const at = nodes.findIndex((node) => node.key === key)
      if (at >= 0 && offset + at < (this.total ?? 0)) return offset + at
    }
    return was < (this.total ?? 0) && !this.nodeAt(was) ? was : -1
  }

  isFresh(index: number): boolean {
    if (!isSource(this.rows) || this.failedAt === this.generation) return true
    return this.pages.get(Math.floor(index / pageRows))?.generation === this.generation
  }

  get pendingLoads(): number {
    return this.loading.size
  }

  /** Loads the page of a row. Only one request for a page is under way at a time. */
  load(index: number): Promise<void> {
    const page = Math.floor(index / pageRows)
    const pending = this.loading.get(page) ?? this.fetch(page).finally(() => this.loading.delete(page))
    this.loading.set(page, pending)
    return pending
  }

  private async fetch(page: number): Promise<void> {
    const { rows, generation } = this
    if (!isSource(rows)) return
    try {
      const { total, nodes } = await rows.load(page * pageRows, pageRows)
      if (!isSource(this.rows)) return
      this.total = total
      this.failure = undefined
      this.pages.delete(page)
      this.pages.set(page, { nodes, generation })
      for (const [other, loaded] of this.pages) {
        const outdated = loaded.generation < generation && Math.abs(other - page) > 1
        if (outdated || this.pages.size > treeLimits.keptPages) this.pages.delete(other)
      }
    } catch (error) {
      this.failedAt = generation
      this.failure = messageOf(error)
    }
  }
}
