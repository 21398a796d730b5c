import { type Cell, GraphNode, isNode, nodesOf } from '../snapshot/graph'
import { readSnapshot } from '../snapshot/reader'
import type { Steps } from '../snapshot/steps'
import { writeSnapshot } from '../snapshot/writer'
import type { FileEntry, Format, Written } from './format'
import { formatLimits } from './limits'
import { spellings } from './ston-forms'

/** Each entry has a snapshot of its own, so values that share an object have to stay together. */
function* isChestLike(root: GraphNode): Steps<boolean> {
  const { className, keys, ston } = root.shape
  if (!isNode(root, 'object') || className !== 'Object' || ston === spellings.tagged) return false
  if (keys.length > formatLimits.entries) return false
  if (!keys.every((key) => typeof key === 'string' && key.trim() !== '')) return false
  const seen = new Set<GraphNode>([root])
  for (const value of root.values) {
    for (const node of yield* nodesOf(value)) {
      if (seen.has(node)) return false
      seen.add(node)
    }
    yield
  }
  return true
}

function* entriesOf(roots: Cell[], name: string, asOneValue: boolean): Steps<FileEntry[]> {
  const [root] = roots
  const split = !asOneValue && roots.length === 1 && root instanceof GraphNode && (yield* isChestLike(root))
  const entries: FileEntry[] = []
  for (const [i, value] of (split ? root.values : roots).entries()) {
    const snapshot = yield* writeSnapshot(value)
    if (!split)
      entries.push(
        roots.length > 1
          ? { key: `${name}_${i + 1}`, snapshot, place: 'sequence' }
          : { key: name, snapshot, place: 'whole' },
      )
    else {
      const place = root.shape.ston === spellings.symbolKeys ? 'symbolKey' : undefined
      entries.push({ key: root.shape.keys[i] as string, snapshot, place })
    }
    yield
  }
  return entries
}

function* rootsOf(entries: FileEntry[]): Steps<Cell[]> {
  const values: Cell[] = []
  for (const { snapshot } of entries) values.push(yield* readSnapshot(snapshot))
  const allAt = (place: FileEntry['place']) =>
    entries.length > 0 && entries.every((entry) => entry.place === place)
  if (allAt('sequence') || (entries.length === 1 && allAt('whole'))) return values
  const ston = allAt('symbolKey') ? spellings.symbolKeys : undefined
  return [
    new GraphNode({ kind: 'object', className: 'Object', keys: entries.map(({ key }) => key), ston }, values),
  ]
}

/** A notation for values as a format for chests: a chest is an object with a key for each entry. */
export function notation(
  parse: (text: string) => Steps<Cell[]>,
  print: (roots: Cell[]) => Steps<Written>,
): Format {
  return {
    maxSize: formatLimits.textFileSize,
    *read(text, { name, asOneValue }) {
      return { name, entries: yield* entriesOf(yield* parse(text), name, asOneValue) }
    },
    *write({ entries }) {
      return yield* print(yield* rootsOf(entries))
    },
  }
}
