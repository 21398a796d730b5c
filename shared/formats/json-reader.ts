import { type Cell, GraphNode } from '../snapshot/graph'
import { Pace, type Steps } from '../snapshot/steps'
import { arrayShape, Records } from './records'
import { Scanner } from './scanner'

const numeral = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y

/** Unlike `JSON.parse`, it keeps large integers exact, says where a fault is, and can be paused. */
export function* parseJson(text: string): Steps<Cell> {
  const scanner = new Scanner(text, 'json')
  const records = new Records()
  const pace = new Pace()

  function primitive(): Cell {
    if (scanner.peek() === '"') return scanner.string()
    const digits = scanner.numeral(numeral)
    if (digits !== undefined) return scanner.number(digits)
    const word = scanner.match(/true|false|null/y) ?? scanner.expected('a value')
    return word === 'null' ? null : word === 'true'
  }

  function* value(depth: number): Steps<Cell> {
    if (pace.due()) yield
    if (scanner.take('[')) {
      scanner.countObject(depth)
      const items: Cell[] = []
      while (scanner.hasMore(']', items.length === 0)) items.push(yield* value(depth + 1))
      return new GraphNode(arrayShape, [], items)
    }
    if (!scanner.take('{')) return primitive()
    scanner.countObject(depth)
    const fields = new Map<string, Cell>()
    while (scanner.hasMore('}', fields.size === 0)) {
      const key = scanner.peek() === '"' ? scanner.string() : scanner.expected('a key in double quotes')
      if (!scanner.take(':')) scanner.expected("':'")
      fields.set(key, yield* value(depth + 1))
    }
    return records.make(fields, 'Object')
  }

  const root = yield* value(1)
  return scanner.peek() === undefined ? root : scanner.expected('the end of the file')
}
