import { byteLengthOf, bytesOf, elementsOf } from '../snapshot/bytes'
import { arrayLength, type Cell, GraphNode, GraphSymbol, isNode } from '../snapshot/graph'
import type { Steps } from '../snapshot/steps'
import type { Written } from './format'
import { numberText } from './json-writer'
import {
  dateAndTimeText,
  originalSpelling,
  specialFloats,
  spellings,
  stonString,
  stonSymbol,
} from './ston-forms'
import { entriesOfMap, namedFields, TextOutput } from './text-output'

const isInteger = (cell: Cell): cell is number | bigint =>
  typeof cell === 'bigint' || Number.isSafeInteger(cell)
const isShort = ({ shape }: GraphNode, className: string, keys: number) =>
  shape.ston === spellings.short && shape.className === className && shape.keys.length === keys

function fractionText(node: GraphNode): string | undefined {
  if (!isShort(node, 'Fraction', 2) && !isShort(node, 'ScaledDecimal', 3)) return undefined
  if (!node.values.every(isInteger)) return undefined
  const [numerator, denominator = 0, scale] = node.values
  if (denominator <= 0 || (scale ?? 0) < 0) return undefined
  return `${numerator}/${denominator}${scale === undefined ? '' : `s${scale}`}`
}

/** Writes one object graph. Every bracket that opens counts as an object, as it does for a reader. */
class StonWriter {
  readonly #numbers = new Map<GraphNode, number>()
  #count = 0

  constructor(private readonly output: TextOutput) {}

  *value(cell: Cell, asKey = false): Steps<void> {
    const { output } = this
    if (!(cell instanceof GraphNode)) return output.write(this.#primitiveText(cell))
    const first = cell.items[0] as Cell
    if (isNode(cell, 'float'))
      return output.write(this.#primitiveText(first).replace(/^-?\d+$/, (digits) => `${digits}.0`))
    if (isNode(cell, 'boxed')) {
      output.lose('Boxed primitives are written as plain values')
      return yield* this.value(first)
    }
    const known = this.#numbers.get(cell)
    const text = known ? `@${known}` : fractionText(cell)
    if (text) return output.write(text)
    if (!asKey && isShort(cell, 'Association', 2)) {
      output.descend()
      yield* this.#association(cell.values[0], cell.values[1])
      return output.ascend()
    }
    this.#numbers.set(cell, ++this.#count)
    yield* this.#object(cell)
  }

  #primitiveText(cell: Cell): string {
    if (typeof cell === 'string') return stonString(cell)
    if (cell instanceof GraphSymbol) {
      if (cell.scope !== 'registered') this.output.lose('Symbols come back as those of Symbol.for')
      return stonSymbol(cell.description ?? '')
    }
    if (typeof cell === 'number') {
      if (Number.isFinite(cell)) return numberText(cell)
      this.#count++
      return `Float [ #${[...specialFloats].find(([, special]) => Object.is(special, cell))?.[0]} ]`
    }
    if (typeof cell === 'bigint' && Number.isSafeInteger(Number(cell)))
      this.output.lose('Small BigInts come back as numbers')
    if (cell === undefined) this.output.lose('undefined is written as nil')
    return String(cell ?? 'nil')
  }

  *#association(key: Cell, value: Cell): Steps<void> {
    yield* this.value(key, true)
    this.output.write(' : ')
    yield* this.value(value)
  }

  #tag(className: string): void {
    const tag = className.replace(/\W/g, '_').replace(/^(?![A-Z])/, 'JS_')
    if (tag !== className) this.output.lose('Class names that are not valid tags are changed')
    this.output.write(`${tag} `)
  }

  *#list(className: string, items: Iterable<Cell>, length: number): Steps<void> {
    if (className !== 'Array') this.#tag(className)
    const few = length > 0 && length <= 4 ? [...items] : undefined
    if (!few || few.some((item) => item instanceof GraphNode && !isNode(item, 'float')))
      return yield* this.output.block('[]', few ?? items, (item) => this.value(item))
    this.output.descend()
    for (const [i, item] of few.entries()) {
      this.output.write(i === 0 ? '[ ' : ', ')
      yield* this.value(item)
    }
    this.output.write(' ]')
    this.output.ascend()
  }

  #record(node: GraphNode): Steps<void> {
    const { className, ston, kind } = node.shape
    if (isShort(node, 'Point', 2)) return this.#list('Point', node.values, 2)
    if (className === null) this.output.lose('Objects with no prototype come back with one')
    if (kind === 'error') this.output.lose('Errors come back as ordinary objects with their class name')
    const tagged = className !== null && (className !== 'Object' || ston === spellings.tagged)
    if (tagged) this.#tag(className)
    const keyText = tagged || ston === spellings.symbolKeys ? stonSymbol : stonString
    return this.output.block('{}', namedFields(node, this.output), ([name, value]) => {
      this.output.write(`${keyText(name)} : `)
      return this.value(value)
    })
  }

  *#object(node: GraphNode): Steps<void> {
    const { output } = this
    const { kind, keys, ston } = node.shape
    const className = node.shape.className ?? 'Object'
    const first = node.items[0] as Cell
    if (kind === 'object' || kind === 'error') return yield* this.#record(node)
    if (keys.length > 0) output.lose('Extra fields of arrays and other built-in objects are left out')
    switch (kind) {
      case 'map': {
        const isPlain = className === 'Map' && ston !== spellings.tagged
        if (!isPlain && !ston) output.lose('Subclasses of Map and Set may come back as other collections')
        if (ston !== spellings.untagged) this.#tag(isPlain ? 'OrderedDictionary' : className)
        return yield* output.block('{}', entriesOfMap(node), ([key, value]) => this.#association(key, value))
      }
      case 'set':
      case 'array':
        if (kind === 'set' && !/^(Identity)?Set$/.test(className))
          output.lose('Subclasses of Map and Set may come back as other collections')
        return yield* this.#list(className, output.filled(node, 'nil'), arrayLength(node.items))
      case 'bytes':
        return yield* this.#bytes(node, className)
      case 'date':
        if (Number.isNaN(new Date(first as number).getTime())) {
          output.lose('Invalid dates come back as lists')
          return output.write('DateAndTime [ nil ]')
        }
        return output.write(originalSpelling(node) ?? dateAndTimeText(first as number))
      case 'url':
        return output.write(originalSpelling(node) ?? `URL [ ${stonString(first as string)} ]`)
      case 'regexp':
        return yield* this.#list('RegExp', node.items as Cell[], 2)
      default:
        output.lose('Placeholders and URLSearchParams come back as lists with a tag')
        return yield* this.#list(kind === 'query' ? className : 'Placeholder', [first], 1)
    }
  }

  *#bytes(node: GraphNode, className: string): Steps<void> {
    const type = node.items[0] as string
    this.output.reserve(byteLengthOf(node) * 2)
    if (type.endsWith('Array') && type !== 'Uint8Array') {
      this.output.lose('Typed arrays come back as lists with a tag')
      const elements = elementsOf(node)
      return yield* this.#list(className, elements, elements.length)
    }
    if (className !== 'Uint8Array') this.output.lose('Buffers come back as Uint8Arrays')
    this.output.write(`ByteArray [ '${bytesOf(node).toString('hex')}' ]`)
  }
}

export function* writeSton(roots: Cell[]): Steps<Written> {
  const output = new TextOutput('STON', '\t')
  for (const root of roots) {
    yield* new StonWriter(output).value(root)
    output.write('\n')
  }
  return output.end()
}
