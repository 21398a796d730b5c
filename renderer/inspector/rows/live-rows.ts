import type { RowRange } from '../../../shared/inspector/queries'
import { type Page, previewText, type Row } from '../../../shared/values/value'
import type { TreeNode } from '../../values/tree-node'

/** Ranges are rounded outwards to this many rows, so that a small scroll asks nothing new. */
const grain = 8

/** The rows on screen, as a range of each object that they belong to. The root's comes first. */
export function rangesOf(
  nodes: TreeNode[],
  root: Pick<RowRange, 'handle' | 'part'>,
  isAtRoot: (node: TreeNode) => boolean,
): RowRange[] {
  const spans = new Map<string, { of: typeof root; first: number; last: number }>()
  const keyOf = ({ handle, part }: typeof root) => `${part} ${handle}`
  for (const node of nodes) {
    if (!node.slot) continue
    const { index, parent } = node.slot
    const of = isAtRoot(node) ? root : { handle: parent.handle }
    // One object can be open in two places, far apart.
    const key = `${keyOf(of)} ${Math.floor(index / 500)}`
    const { first = index, last = index } = spans.get(key) ?? {}
    spans.set(key, { of, first: Math.min(first, index), last: Math.max(last, index) })
  }
  const ranges = [...spans.values()].map(({ of, first, last }) => {
    const offset = first - (first % grain)
    return { ...of, offset, count: Math.ceil((last + 2 - offset) / grain) * grain }
  })
  return ranges.some(({ part }) => part === root.part)
    ? ranges
    : [{ ...root, offset: 0, count: 0 }, ...ranges]
}

/** A Map's entry is known by its key, and a Set's member by itself, wherever they have moved. */
function identityOf(handle: string, { slot, key, inheritedFrom }: Row): string {
  return `${handle} ${key ? `key ${key.handle}` : JSON.stringify(slot)} ${inheritedFrom}`
}

const contentOf = ({ role, value }: Row) => `${role} ${value?.handle} ${previewText(value?.preview ?? [])}`

/** Whether a tree that has one row can show the other in its place, with all that hangs below it. */
function standsIn(row: Row, other: Row): boolean {
  const isLeaf = !row.value?.expandable && !other.value?.expandable
  const sameSlot = identityOf('', row) === identityOf('', other) && row.role === other.role
  return sameSlot && (isLeaf || row.value?.handle === other.value?.handle)
}

interface Watched {
  range: RowRange
  page: Page
}

/** The agent's latest word on the visible rows, laid over those that the tree has loaded. */
export class LiveRows {
  #pages: Watched[] = []
  readonly #changedAt = new Map<string, number>()
  readonly #compared = new WeakSet<Row>()

  /** A row can also change between its loading and the first answer about it, which `loaded` shows. */
  update(ranges: RowRange[], pages: (Page | null)[], time: number, loaded: TreeNode[]): void {
    const next = ranges.flatMap((range, at) => (pages[at] ? [{ range, page: pages[at] }] : []))
    const before = new Map<string, string>()
    for (const { parent, row } of loaded.flatMap(({ slot }) => slot ?? [])) {
      if (this.#compared.has(row) || !ranges.some(({ handle }) => handle === parent.handle)) continue
      this.#compared.add(row)
      before.set(identityOf(parent.handle, row), contentOf(row))
    }
    for (const { range, page } of this.#pages)
      for (const row of page.rows) before.set(identityOf(range.handle, row), contentOf(row))
    for (const { range, page } of next) {
      const grew = page.total > (this.totalOf(range) ?? page.total)
      for (const [at, row] of page.rows.entries()) {
        const identity = identityOf(range.handle, row)
        const earlier = before.get(identity)
        // An unknown row in a place that was not watched has only come into view.
        const isAdded = grew && this.#watched(range, range.offset + at) !== undefined
        if (earlier === undefined ? isAdded : earlier !== contentOf(row)) this.#changedAt.set(identity, time)
      }
    }
    this.#pages = next
  }

  totalOf({ handle, part }: Pick<RowRange, 'handle' | 'part'>): number | undefined {
    return this.#pages.find(({ range }) => range.handle === handle && range.part === part)?.page.total
  }

  /** `undefined` when it is not watched, and `null` when the tree must load it again. */
  rowFor(
    { parent, row, index }: NonNullable<TreeNode['slot']>,
    part: RowRange['part'],
  ): Row | null | undefined {
    const watched = this.#watched({ handle: parent.handle, part }, index)
    if (!watched) return undefined
    const live = watched.page.rows[index - watched.range.offset]
    return live && standsIn(live, row) ? live : null
  }

  #watched({ handle, part }: Pick<RowRange, 'handle' | 'part'>, index: number): Watched | undefined {
    return this.#pages.find(
      ({ range }) =>
        range.handle === handle &&
        range.part === part &&
        index >= range.offset &&
        index < range.offset + range.count,
    )
  }

  isMarked({ parent, row }: NonNullable<TreeNode['slot']>): boolean {
    return this.#changedAt.has(identityOf(parent.handle, row))
  }

  /** Takes the marks off changes made before a time. Says whether any marks are left. */
  fade(before: number): boolean {
    for (const [identity, time] of this.#changedAt) if (time <= before) this.#changedAt.delete(identity)
    return this.#changedAt.size > 0
  }
}
