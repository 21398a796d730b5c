import { elementsOf } from '../snapshot/bytes'
import { type Cell, GraphNode, GraphSymbol, withoutFloat } from '../snapshot/graph'
import { dateText } from '../snapshot/preview'
import type { Steps } from '../snapshot/steps'
import type { Written } from './format'
import { arrayShape } from './records'
import { entriesOfMap, namedFields, TextOutput } from './text-output'

/** Digits that would read back as a different integer, or as a BigInt, get an exponent. */
export function numberText(number: number): string {
  if (Object.is(number, -0)) return '-0.0'
  return Number.isInteger(number) && !Number.isSafeInteger(number) ? number.toExponential() : String(number)
}

class JsonWriter {
  readonly output = new TextOutput('JSON', '  ')
  readonly #written = new Set<GraphNode>()
  readonly #ancestors = new Set<GraphNode>();

  *value(given: Cell): Steps<void> {
    const cell = withoutFloat(given)
    if (!(cell instanceof GraphNode)) return this.output.write(this.#primitiveText(cell))
    if (this.#ancestors.has(cell)) return yield* this.#instead('Cycles are cut at "[Circular]"', '[Circular]')
    if (this.#written.has(cell)) this.output.lose('Shared objects are written once for each place')
    this.#written.add(cell)
    this.#ancestors.add(cell)
    yield* this.#node(cell)
    this.#ancestors.delete(cell)
  }

  #primitiveText(cell: Exclude<Cell, GraphNode>): string {
    if (cell instanceof GraphSymbol) {
      this.output.lose('Symbols are written as strings')
      return JSON.stringify(cell.description)
    }
    if (typeof cell === 'bigint') {
      this.output.lose('BigInts are written as numbers, with every digit')
      return String(cell)
    }
    if (typeof cell === 'number' && Number.isFinite(cell)) return numberText(cell)
    if (typeof cell === 'number' || cell === undefined) this.output.lose(`${cell} is written as null`)
    return JSON.stringify(cell ?? null)
  }

  #instead(loss: string, cell: Cell): Steps<void> {
    this.output.lose(loss)
    return this.value(cell)
  }

  #list(members: Iterable<Cell>): Steps<void> {
    return this.output.block('[]', members, (member) => this.value(member))
  }

  #object(fields: Iterable<[Cell, Cell]>): Steps<void> {
    return this.output.block('{}', fields, ([name, value]) => {
      this.output.write(`${JSON.stringify(name)}: `)
      return this.value(value)
    })
  }

  #node(node: GraphNode): Steps<void> {
    const { output } = this
    const { kind, className, keys } = node.shape
    const first = node.items[0] as Cell
    if (kind === 'object' || kind === 'error') {
      if (className !== 'Object') output.lose('Class names are left out')
      return this.#object(namedFields(node, output))
    }
    if (keys.length > 0) output.lose('Extra fields of arrays and other built-in objects are left out')
    switch (kind) {
      case 'array':
        if (className !== 'Array') output.lose('Class names are left out')
        return this.#list(output.filled(node, 'null'))
      case 'set':
        output.lose('Sets are written as arrays')
        return this.#list(node.items as Cell[])
      case 'map':
        return this.#map([...entriesOfMap(node)])
      case 'bytes':
        output.lose('Buffers and typed arrays are written as arrays of numbers')
        return this.#list(elementsOf(node))
      case 'date':
        return this.#instead('Dates are written as strings', dateText(first as number))
      case 'regexp':
        return this.#instead('Regular expressions are written as strings', `/${node.items.join('/')}`)
      case 'placeholder':
        return this.#instead('Placeholders are written as strings', `<${first as string}>`)
      default:
        return this.#instead('URLs and boxed primitives are written as plain values', first)
    }
  }

  #map(entries: [Cell, Cell][]): Steps<void> {
    if (entries.every(([key]) => typeof key === 'string')) {
      this.output.lose('Maps with string keys are written as objects')
      return this.#object(entries)
    }
    this.output.lose('Maps with other keys are written as arrays of pairs')
    return this.#list(entries.map((entry) => new GraphNode(arrayShape, [], entry)))
  }
}

/** Several values make an array. */
export function* writeJson(roots: Cell[]): Steps<Written> {
  const writer = new JsonWriter()
  yield* writer.value(roots.length === 1 ? roots[0] : new GraphNode(arrayShape, [], roots))
  writer.output.write('\n')
  return writer.output.end()
}
