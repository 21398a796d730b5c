import type { Owner, Value } from '../../shared/values/value'
import { isLive } from '../shell/targets'
import { notify } from '../ui/notices'
import { reportProblem } from '../ui/problems'
import type { Branch } from './branch'
import { treeLimits } from './limits'
import { type Line, Outline } from './outline'
import { Selection } from './selection'
import { isSource, type TreeRows } from './tree-node'
import { ValueReader } from './value-reader'

/** Requests under way for one branch, so that dragging the scrollbar does not queue up pages. */
const concurrentLoads = 2

/** A tree's state, and the loading that keeps its visible rows fresh. */
export class TreeModel {
  readonly reader: ValueReader
  readonly outline: Outline
  readonly selection: Selection
  revision = 0
  private describing = false
  private readonly listeners = new Set<() => void>()

  constructor(rows: TreeRows, owner: Owner, methods: boolean) {
    this.reader = new ValueReader(owner, methods)
    this.outline = new Outline(rows, this.reader)
    this.selection = new Selection(this.outline)
  }

  subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  changed(): void {
    this.revision++
    this.announce()
  }

  announce(): void {
    for (const listener of this.listeners) listener()
  }

  setRows(rows: TreeRows): void {
    if (this.outline.root.setRows(rows)) this.outline.reconcile(this.outline.root)
  }

  /** Has the visible rows read again: those of one target, or all. */
  refresh(target?: string): void {
    for (const branch of this.outline.branches()) if (!target || branch.target === target) branch.invalidate()
    if (target) this.reader.markStale(target)
    this.changed()
  }

  /** For when a target's state changes: one that did not answer may do so now. */
  retryFailures(): void {
    for (const branch of this.outline.branches()) branch.forgetFailure()
    this.changed()
  }

  toggle(line: Line): void {
    if (this.outline.isExpanded(line)) this.outline.collapse(line)
    else this.outline.expand(line)
    this.changed()
  }

  async runGetter({ node, branch }: Line): Promise<void> {
    if (node) await this.reader.runGetter(node, branch)
    this.outline.reconcile(branch)
    this.changed()
  }

  hasEnded(branch: Branch): boolean {
    return branch.target !== undefined && !isLive(branch.target)
  }

  async load(branch: Branch, index: number): Promise<void> {
    if (branch.isFresh(index) || this.hasEnded(branch)) return
    await branch.load(index)
    this.outline.reconcile(branch)
    this.changed()
  }

  /** Loads what these lines, and the rows they hang from, lack. */
  show(lines: Line[]): void {
    const given: Value[] = []
    const need = (branch: Branch, index: number) => {
      const value = branch.nodeAt(index)?.value
      if (!isSource(branch.rows) && value && isLive(value.target)) given.push(value)
      if (branch.pendingLoads < concurrentLoads) void this.load(branch, index)
    }
    const seen = new Set<Branch>()
    if (lines.length === 0) need(this.outline.root, 0)
    for (const line of lines) {
      need(line.branch, line.index)
      for (let { branch } = line; branch.parent && !seen.has(branch); branch = branch.parent.branch) {
        seen.add(branch)
        need(branch.parent.branch, this.outline.openingOf(branch)?.index ?? 0)
      }
    }
    void this.describe(this.reader.outdated(given))
  }

  /** Selects from the anchor to a line, loading the rows between. */
  async selectTo(position: number, anchor = this.selection.anchorPosition): Promise<void> {
    const step = position < anchor ? -1 : 1
    const count = Math.min(Math.abs(position - anchor) + 1, treeLimits.selectedRows)
    if (count <= Math.abs(position - anchor))
      notify(`At most ${count.toLocaleString('en')} rows can be selected.`)
    this.selection.moveTo(anchor + step * (count - 1), { keep: true })
    const lines: Line[] = []
    for (let taken = 0; taken < count; taken++) {
      const { node, branch, index } = this.outline.lineAt(anchor + step * taken)
      if (!node) await this.load(branch, index)
      lines.push(this.outline.line(branch, index))
    }
    this.selection.replace(lines)
    this.changed()
  }

  private async describe(values: Value[]): Promise<void> {
    if (values.length === 0 || this.describing) return
    this.describing = true
    await this.reader.describe(values).catch(reportProblem)
    this.describing = false
    this.changed()
  }
}
