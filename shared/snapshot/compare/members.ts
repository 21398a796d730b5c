import { diffArrays } from 'diff'
import { previewText } from '../../values/value'
import { elementsOf } from '../bytes'
import { type Cell, GraphNode, Holes, type Item, type Key, keyName } from '../graph'
import { labelOfKey, previewOfCell } from '../preview'
import { mapped, Pace, type Steps } from '../steps'
import { fingerprintOf, primitiveIdentity } from './fingerprints'

export const absent = Symbol('absent')
export type Side = Item | typeof absent

/** A field, an item or an entry, as the left and the right value have it. */
export interface Member {
  name: string | number
  rightName?: number
  left: Side
  right: Side
}

/** Past so many edits, or items between the first edit and the last, two lists are matched by position. */
const longestEdit = 400
const longestSearched = 50_000
/** Larger buffers are compared as a whole. */
const listedElements = 100_000
const pace = new Pace()

const keyIdentity = (key: Key) =>
  typeof key === 'string' ? `.${key}` : `${key.role === 'private' ? '#' : '.'}${keyName(key)}`

/** How many are alike at the start of both lists, and how many more at their end. */
function* commonEnds(left: string[], right: string[]): Steps<{ head: number; tail: number }> {
  const shorter = Math.min(left.length, right.length)
  let [head, tail] = [0, 0]
  for (; head < shorter && left[head] === right[head]; head++) if (pace.due()) yield
  for (; head + tail < shorter && left.at(-1 - tail) === right.at(-1 - tail); tail++) if (pace.due()) yield
  return { head, tail }
}

/** For each on the left, the position of its partner on the right, or -1. */
function* partners(left: string[], right: string[]): Steps<number[]> {
  // Most keys stand in the same order, and a Map of them all would grow in long steps.
  const { head, tail } = yield* commonEnds(left, right)
  const waiting = new Map<string, number[]>()
  for (let j = right.length - tail - 1; j >= head; j--) {
    const identity = right[j] as string
    const known = waiting.get(identity)
    if (known) known.push(j)
    else waiting.set(identity, [j])
    if (pace.due()) yield
  }
  return yield* mapped(left, (identity, i) => {
    if (i < head) return i
    return i < left.length - tail ? (waiting.get(identity)?.pop() ?? -1) : i + right.length - left.length
  })
}

type MemberAt = (left: number, right: number) => Member

function* joined(partnerOf: number[], rightCount: number, memberAt: MemberAt, into: Member[]): Steps<void> {
  const isTaken = new Uint8Array(rightCount)
  for (const [i, j] of partnerOf.entries()) {
    if (j >= 0) isTaken[j] = 1
    into.push(memberAt(i, j))
    if (pace.due()) yield
  }
  for (let j = 0; j < rightCount; j++) {
    if (!isTaken[j]) into.push(memberAt(-1, j))
    if (pace.due()) yield
  }
}

const at = (list: readonly Item[], index: number): Side => (index < 0 ? absent : list[index])

function* fields(left: GraphNode, right: GraphNode, into: Member[]): Steps<void> {
  const [leftKeys, rightKeys] = [left.shape.keys, right.shape.keys]
  const inStep = leftKeys.length === rightKeys.length && leftKeys.every((key, i) => key === rightKeys[i])
  const partnerOf = inStep
    ? leftKeys.map((_, i) => i)
    : yield* partners(yield* mapped(leftKeys, keyIdentity), yield* mapped(rightKeys, keyIdentity))
  const memberAt: MemberAt = (i, j) => ({
    name: labelOfKey((leftKeys[i] ?? rightKeys[j]) as Key),
    left: at(left.values, i),
    right: at(right.values, j),
  })
  yield* joined(partnerOf, rightKeys.length, memberAt, into)
}

function* keysOfMap(items: Item[]): Steps<Item[]> {
  const keys: Item[] = []
  for (let i = 0; i < items.length; i += 2) {
    keys.push(items[i])
    if (pace.due()) yield
  }
  return keys
}

function* keyed(left: Item[], right: Item[], isMap: boolean, into: Member[]): Steps<void> {
  const [leftKeys, rightKeys] = isMap ? [yield* keysOfMap(left), yield* keysOfMap(right)] : [left, right]
  const partnerOf = yield* partners(
    yield* mapped(leftKeys, fingerprintOf),
    yield* mapped(rightKeys, fingerprintOf),
  )
  // Objects that changed have no twin, and are most likely each other's.
  if (partnerOf.includes(-1)) {
    const isTaken = new Uint8Array(rightKeys.length)
    for (const j of partnerOf) isTaken[j] = 1
    let spare = 0
    for (const [i, key] of leftKeys.entries()) {
      if (pace.due()) yield
      if (partnerOf[i] !== -1 || !(key instanceof GraphNode)) continue
      while (spare < rightKeys.length && (isTaken[spare] || !(rightKeys[spare] instanceof GraphNode))) spare++
      if (spare < rightKeys.length) partnerOf[i] = spare++
    }
  }

  const memberAt: MemberAt = (i, j) => {
    if (!isMap) return { name: i < 0 ? j : i, left: at(left, i), right: at(right, j) }
    const key = i < 0 ? rightKeys[j] : leftKeys[i]
    const name = previewText(previewOfCell(key))
    const side = (items: Item[], index: number): Side => {
      if (index < 0) return absent
      return key instanceof GraphNode
        ? new GraphNode(entryShape, items.slice(index * 2, index * 2 + 2) as Cell[])
        : items[index * 2 + 1]
    }
    return { name, left: side(left, i), right: side(right, j) }
  }
  yield* joined(partnerOf, rightKeys.length, memberAt, into)
}

/** A Map's entry under an object, whose key can differ too. */
const entryShape = { kind: 'object' as const, className: 'Object', keys: ['key', 'value'] }

function* ordered(left: Item[], right: Item[], into: Member[]): Steps<void> {
  const cursor = { i: 0, j: 0, leftIndex: 0, rightIndex: 0 }
  const width = (side: Side) => (side === absent ? 0 : side instanceof Holes ? side.count : 1)
  function* take(fromLeft: number, fromRight: number): Steps<void> {
    for (let k = 0; k < fromLeft || k < fromRight; k++) {
      const { leftIndex, rightIndex } = cursor
      const member: Member = {
        name: k < fromLeft ? leftIndex : rightIndex,
        left: k < fromLeft ? left[cursor.i++] : absent,
        right: k < fromRight ? right[cursor.j++] : absent,
      }
      if (k < fromRight && member.name !== rightIndex) member.rightName = rightIndex
      into.push(member)
      cursor.leftIndex += width(member.left)
      cursor.rightIndex += width(member.right)
      if (pace.due()) yield
    }
  }
  const [leftPrints, rightPrints] = [yield* mapped(left, fingerprintOf), yield* mapped(right, fingerprintOf)]
  const shorter = Math.min(left.length, right.length)
  const { head, tail } = yield* commonEnds(leftPrints, rightPrints)
  yield* take(head, head)
  const middle = (prints: string[]) => prints.slice(head, prints.length - tail)
  const isSearched = head + tail < shorter && shorter - head - tail <= longestSearched
  const runs = isSearched
    ? diffArrays(middle(leftPrints), middle(rightPrints), { maxEditLength: longestEdit })
    : undefined
  let [removed, added] = runs ? [0, 0] : [left.length - head - tail, right.length - head - tail]
  for (const run of runs ?? []) {
    if (run.removed) removed += run.count
    else if (run.added) added += run.count
    else {
      yield* take(removed, added)
      yield* take(run.count, run.count)
      removed = added = 0
    }
  }
  yield* take(removed, added)
  yield* take(tail, tail)
}

function elementsToList(node: GraphNode): Item[] | undefined {
  const elements = node.items.length < 30 ? elementsOf(node) : undefined
  return elements && elements.length <= listedElements ? [...elements] : undefined
}

/** Whether two objects of one kind differ in what has no member of its own: their class, a Date's time. */
export function differInThemselves(left: GraphNode, right: GraphNode): boolean {
  if (left.shape.className !== right.shape.className) return true
  if (['array', 'map', 'set'].includes(left.shape.kind)) return false
  const identity = (item: Item) => primitiveIdentity(item as string)
  return (
    left.items.length !== right.items.length ||
    left.items.some((item, i) => identity(item) !== identity(right.items[i]))
  )
}

/** The members of two objects of one kind, side by side. */
export function* membersOf(left: GraphNode, right: GraphNode): Steps<Member[]> {
  const members: Member[] = []
  const { kind } = left.shape
  if (kind === 'array') yield* ordered(left.items, right.items, members)
  else if (kind === 'map' || kind === 'set') yield* keyed(left.items, right.items, kind === 'map', members)
  else if (kind === 'bytes' && differInThemselves(left, right)) {
    const [leftElements, rightElements] = [elementsToList(left), elementsToList(right)]
    if (leftElements && rightElements) yield* ordered(leftElements, rightElements, members)
  }
  yield* fields(left, right, members)
  return members
}
