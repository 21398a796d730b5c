import type { ComparedRow } from '../../contract/store'
import { valueLimits } from '../../values/limits'
import { type Cell, GraphNode, withoutFloat } from '../graph'
import { previewOfCell } from '../preview'
import { mapped, Pace, type Steps } from '../steps'
import { absent, type Member, membersOf, type Side } from './members'
import { type Pair, Pairs } from './pairs'

/** Differences are opened by themselves until there are so many rows. */
const openedRows = 2000
const openedDepth = 200

interface Line {
  depth: number
  parent?: Line
  /** One member, or a folded run of equal ones. */
  content: Member | Member[]
  isOpen?: boolean
  isRepeat?: boolean
}

const hasMembers = (side: Side): side is GraphNode =>
  side instanceof GraphNode &&
  (side.values.length > 0 || (['array', 'map', 'set'].includes(side.shape.kind) && side.items.length > 0))

/** Two long strings may differ only past what a preview shows, so both start near their first difference. */
function previewsOf(left: Side, right: Side): [Side, Side] {
  if (typeof left !== 'string' || typeof right !== 'string' || left === right) return [left, right]
  let common = 0
  while (left[common] === right[common]) common++
  return common < 40 ? [left, right] : [`…${left.slice(common - 20)}`, `…${right.slice(common - 20)}`]
}

/** Two values side by side, as the list of rows that is open now. */
export class Comparison {
  readonly #pairs = new Pairs()
  #lines: Line[] = []

  get counts(): Pairs['counts'] {
    return this.#pairs.counts
  }

  get rowCount(): number {
    return this.#lines.length
  }

  *compare(left: Cell, right: Cell): Steps<void> {
    yield* this.#pairs.compare(left, right)
    this.#lines = yield* this.#withDifferencesOpen({ depth: 0, content: { name: '', left, right } })
  }

  rows(offset: number, count: number): ComparedRow[] {
    return this.#lines.slice(offset, offset + count).map((line) => this.#row(line))
  }

  *toggle(index: number): Steps<void> {
    const lines = this.#lines
    const line = lines[index]
    if (!line) return
    let end = index + 1
    let replacement = [line]
    if (Array.isArray(line.content))
      replacement = yield* mapped(line.content, (content) => ({
        depth: line.depth,
        parent: line.parent,
        content,
      }))
    else if (!line.isOpen) replacement = yield* this.#withDifferencesOpen(line)
    else {
      line.isOpen = false
      while ((lines[end]?.depth ?? 0) > line.depth) end++
    }
    this.#lines = lines.slice(0, index).concat(replacement, lines.slice(end))
  }

  *#withDifferencesOpen(first: Line): Steps<Line[]> {
    const lines: Line[] = []
    const shown = new Set<Pair | undefined>()
    const pace = new Pace()
    for (let above = first.parent; above; above = above.parent)
      shown.add(this.#pairs.pairOf(above.content as Member))
    const waiting = [first]
    for (let line = waiting.pop(); line; line = waiting.pop()) {
      lines.push(line)
      if (pace.due()) yield
      if (Array.isArray(line.content)) continue
      const pair = this.#pairs.pairOf(line.content)
      if (line !== first) {
        line.isRepeat = pair?.differs && shown.has(pair)
        const hasRoom = lines.length < openedRows && line.depth < first.depth + openedDepth
        if (!pair?.differs || line.isRepeat || !hasRoom) continue
      }
      shown.add(pair)
      const children = yield* this.#childrenOf(line, line.content, pair)
      line.isOpen = children.length > 0
      for (let child = children.pop(); child; child = children.pop()) {
        waiting.push(child)
        if (pace.due()) yield
      }
    }
    return lines
  }

  *#childrenOf(parent: Line, { left, right }: Member, pair: Pair | undefined): Steps<Line[]> {
    const lineOf = (content: Line['content']): Line => ({ depth: parent.depth + 1, parent, content })
    if (!pair) {
      const removed = yield* mapped(yield* membersAlone(left), ({ name, left }) =>
        lineOf({ name, left, right: absent }),
      )
      const added = yield* mapped(yield* membersAlone(right), ({ name, right }) =>
        lineOf({ name, left: absent, right }),
      )
      return removed.concat(added)
    }
    const members = pair.members ?? (yield* membersOf(pair.left, pair.right))
    if (!pair.differs) return yield* mapped(members, lineOf)
    const runs: Line['content'][] = []
    const pace = new Pace()
    for (const member of members) {
      const last = runs.at(-1)
      if (this.#pairs.differenceOf(member) !== 'same') runs.push(member)
      else if (Array.isArray(last)) last.push(member)
      else runs.push([member])
      if (pace.due()) yield
    }
    // A fold of one would hide a row behind a row.
    return yield* mapped(runs, (run) =>
      lineOf(Array.isArray(run) && run.length === 1 ? (run[0] as Member) : run),
    )
  }

  #row(line: Line): ComparedRow {
    const { depth, content } = line
    if (Array.isArray(content)) return { type: 'fold', depth, count: content.length }
    const [left, right] = previewsOf(content.left, content.right)
    const canOpen =
      line.isOpen || hasMembers(left) || hasMembers(right) || this.#pairs.pairOf(content)?.members?.length
    return {
      type: 'value',
      depth,
      difference: this.#pairs.differenceOf(content),
      name: `${content.name}`.slice(0, valueLimits.stringPreviewLength),
      rightName: content.rightName?.toString(),
      left: left === absent ? undefined : previewOfCell(withoutFloat(left)),
      right: right === absent ? undefined : previewOfCell(withoutFloat(right)),
      isOpen: canOpen ? line.isOpen === true : undefined,
      repeats: isCycle(line, content) ? 'cycle' : line.isRepeat ? 'shared' : undefined,
    }
  }
}

function isCycle(line: Line, { left, right }: Member): boolean {
  for (let above = line.parent; above; above = above.parent) {
    const outer = above.content as Member
    if (outer.left === left && outer.right === right) return true
  }
  return false
}

/** The members of a value that has nothing like it on the other side. */
function* membersAlone(side: Side): Steps<Member[]> {
  return hasMembers(side) ? yield* membersOf(side, side) : []
}
