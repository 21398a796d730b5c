import type { NodePick } from '../../../shared/contract/links'
import type { FunctionOutline, NodeOutline, SourceRange } from '../../../shared/links/outline'
import type { LoadedScript } from '../../debugger/api'
import type { Located } from '../code/code'
import type { Outlined } from '../code/outline'
import type { LinkedTarget } from '../linked-target'
import { Lines } from '../syntax/lines'
import { functionsAround } from '../syntax/parse'

export interface Spot {
  file: string
  line: number
  column: number
}

export type Level = Located & Outlined

const pickLength = 1000
/** Around a function that can be linked itself, a larger one is a bundle's wrapper. */
const outerFunctionLength = 20_000

function contains(range: SourceRange, { line, column }: Spot): boolean {
  const afterStart = line > range.line || (line === range.line && column >= range.column)
  return afterStart && (line < range.endLine || (line === range.endLine && column <= range.endColumn))
}

/** A method or a statement is known by its first line, so that it is still found after an edit inside it. */
function pickedText({ text }: FunctionOutline, { kind, start, end }: NodeOutline): string {
  const source = text.slice(start, Math.min(end, start + pickLength))
  return kind === 'method' || kind === 'statement' ? (source.split(/\r?\n/)[0] as string) : source
}

/** Where the code of a spot may be, likeliest first. */
function* offsetsFor(script: LoadedScript, lines: Lines, spot: Spot): Generator<number> {
  const near = script.toGenerated(spot)
  if (near) yield lines.offsetOf(near)
  // The code at or after a spot may already be past the function's end.
  const first = script.toGenerated({ ...spot, column: 1 })
  if (!first) return
  const start = lines.offsetOf(first)
  yield start
  // A map may give only the start of a line that holds a whole function.
  const [line = ''] = lines.text.slice(start, start + pickLength).split('\n')
  for (const { index, 0: opening } of line.matchAll(/(=>|\{)\s*/g)) yield start + index + opening.length
}

/** The functions around a spot of an original file, innermost first, as far as a class's method. */
export async function levelsAt({ code }: LinkedTarget, script: LoadedScript, spot: Spot): Promise<Level[]> {
  const parsed = await code.parsed(script)
  for (const offset of offsetsFor(script, parsed.lines, spot)) {
    const levels: Level[] = []
    for (const found of functionsAround(parsed, offset).reverse()) {
      if (levels.length > 0 && found.node.end - found.node.start > outerFunctionLength) break
      const outlined = await code.outlined({ script, found })
      const { range } = outlined.outline.nodes[0] as NodeOutline
      if (range.file !== spot.file || !contains(range, spot)) continue
      levels.push({ script, found, ...outlined })
      if (found.member?.type === 'MethodDefinition') break
    }
    if (levels.length > 0) return levels
  }
  return []
}

/** Innermost first. */
export function picksAt(levels: Level[], spot: Spot): NodePick[] {
  const within = levels.findLast(({ title }) => title !== '(anonymous)')?.title ?? '(anonymous)'
  const picks = levels.flatMap(({ outline, title }) =>
    outline.nodes
      .filter(({ range }) => contains(range, spot))
      .reverse()
      .map((node) => ({
        kind: node.kind,
        range: node.range,
        source: pickedText(outline, node),
        within: node.kind === 'method' ? title : within,
      })),
  )
  const keyOf = ({ kind, range }: NodePick): string => JSON.stringify([kind, range])
  return picks.filter((pick, index) => picks.findIndex((other) => keyOf(other) === keyOf(pick)) === index)
}

/** Where a pick's text stands in the file now: nearest to where it stood. */
export function spotsOf({ range, source }: NodePick, text: string): Spot[] {
  const lines = new Lines(text)
  const spots: Spot[] = []
  for (
    let offset = text.indexOf(source);
    offset >= 0 && source !== '';
    offset = text.indexOf(source, offset + 1)
  ) {
    const { lineNumber, columnNumber } = lines.positionOf(offset)
    spots.push({ file: range.file, line: lineNumber + 1, column: columnNumber + 1 })
  }
  const distance = ({ line, column }: Spot): number =>
    Math.abs(line - range.line) * 1000 + Math.abs(column - range.column)
  return spots.sort((a, b) => distance(a) - distance(b))
}

/** The node's id in each function around it that has it. */
export function matchesOf(levels: Level[], pick: NodePick, spot: Spot): { level: Level; node: number }[] {
  if (
    !picksAt(levels, spot).some(
      ({ kind, source, within }) => kind === pick.kind && source === pick.source && within === pick.within,
    )
  )
    return []
  return levels.flatMap((level) => {
    const node = level.outline.nodes.findIndex(
      (candidate) =>
        candidate.kind === pick.kind &&
        candidate.range.line === spot.line &&
        candidate.range.column === spot.column &&
        pickedText(level.outline, candidate) === pick.source,
    )
    return node < 0 ? [] : { level, node }
  })
}
