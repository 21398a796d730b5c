import type { Difference } from '../../contract/store'
import { WorkbenchError } from '../../failure'
import { GraphNode, withoutFloat } from '../graph'
import { snapshotLimits } from '../limits'
import { Pace, type Steps } from '../steps'
import { primitiveIdentity } from './fingerprints'
import { absent, differInThemselves, type Member, membersOf, type Side } from './members'

/** Two objects of one kind that stand in the same place. */
export interface Pair {
  left: GraphNode
  right: GraphNode
  differs: boolean
  /** Steps from the root, by the shortest way. */
  depth?: number
  /** Those one step nearer to the root. A reference back to a parent would make every child differ with it. */
  holders: Pair[]
  /** Dropped for equal objects that hold no others, which are most, and listed again if someone opens one. */
  members?: Member[]
}

/** Works out which pairs of objects differ. Each pair is looked at once, so cycles end. */
export class Pairs {
  readonly counts = { changed: 0, added: 0, removed: 0 }
  readonly #byLeft = new Map<GraphNode, Pair | Map<GraphNode, Pair>>()
  readonly #all: Pair[] = []

  /** `undefined` unless both are objects of one kind. */
  pairOf({ left, right }: Pick<Member, 'left' | 'right'>): Pair | undefined {
    if (!(left instanceof GraphNode && right instanceof GraphNode)) return undefined
    if (left.shape.kind !== right.shape.kind || left.shape.kind === 'float') return undefined
    const known = this.#byLeft.get(left)
    const found = known instanceof Map ? known.get(right) : known
    if (found?.right === right) return found
    const pair: Pair = { left, right, differs: false, holders: [] }
    // Nearly every object has one partner, which needs no Map.
    if (known instanceof Map) known.set(right, pair)
    else
      this.#byLeft.set(
        left,
        known
          ? new Map([
              [known.right, known],
              [right, pair],
            ])
          : pair,
      )
    this.#all.push(pair)
    return pair
  }

  differenceOf(member: Member): Difference | 'inside' {
    const { left, right } = member
    if (left === absent || right === absent) return left === absent ? 'added' : 'removed'
    const pair = this.pairOf(member)
    if (pair) return !pair.differs ? 'same' : differInThemselves(pair.left, pair.right) ? 'changed' : 'inside'
    const [a, b] = [withoutFloat(left), withoutFloat(right)]
    if (a instanceof GraphNode || b instanceof GraphNode) return 'changed'
    return Object.is(a, b) || (typeof a === 'object' && primitiveIdentity(a) === primitiveIdentity(b))
      ? 'same'
      : 'changed'
  }

  *compare(left: Side, right: Side): Steps<void> {
    const pace = new Pace()
    const differing: Pair[] = []
    const root: Member = { name: '', left, right }
    if (!this.pairOf(root)) this.#counted(root)
    for (const pair of this.#all) {
      if (this.#all.length > snapshotLimits.comparedPairs)
        throw new WorkbenchError(
          'TooLargeError',
          'These values are too large to compare. Compare parts of them.',
        )
      pair.members = yield* membersOf(pair.left, pair.right)
      pair.differs = differInThemselves(pair.left, pair.right)
      if (pair.differs) this.counts.changed++
      pair.depth ??= 0
      let holdsPairs = false
      for (const member of pair.members) {
        const inner = this.pairOf(member)
        if (inner) {
          holdsPairs = true
          inner.depth ??= pair.depth + 1
          if (inner.depth > pair.depth) inner.holders.push(pair)
        } else if (this.#counted(member)) pair.differs = true
        if (pace.due()) yield
      }
      if (pair.differs) differing.push(pair)
      else if (!holdsPairs) pair.members = undefined
      if (pace.due()) yield
    }
    for (const pair of differing) {
      for (const holder of pair.holders) {
        if (!holder.differs) differing.push(holder)
        holder.differs = true
      }
      if (pace.due()) yield
    }
  }

  #counted(member: Member): boolean {
    const difference = this.differenceOf(member)
    if (difference === 'same' || difference === 'inside') return false
    this.counts[difference]++
    return true
  }
}
