import { valueLimits } from '../values/limits'
import { clipped, keyLabel, quoted } from '../values/text'
import type { Token, ValueKind } from '../values/value'
import { elementCountOf } from './bytes'
import {
  arrayLength,
  GraphNode,
  GraphSymbol,
  Holes,
  type Item,
  type Key,
  keyName,
  withoutFloat,
} from './graph'

function shortened(text: string, length: number = valueLimits.stringPreviewLength): string {
  return clipped(text, length)
}

/** As a live value's key is shown: only a private field's name starts with a bare `#`. */
export function labelOfKey(key: Key, length: number = valueLimits.stringPreviewLength): string {
  const isProperty = typeof key === 'string' || key.role === 'hidden'
  return isProperty ? keyLabel(keyName(key), length) : clipped(keyName(key), length)
}

function fieldNamed({ shape, values }: GraphNode, name: string): Item {
  return values[shape.keys.findIndex((key) => keyName(key) === name)]
}

export function dateText(time: number): string {
  const date = new Date(time)
  return Number.isNaN(date.getTime()) ? 'Invalid Date' : date.toISOString()
}

/** A value with none of its members. */
function brief(cell: Item, stringLength?: number): Token {
  const item = withoutFloat(cell)
  if (item instanceof Holes) return ['keyword', `${item.count} empty`]
  if (item instanceof GraphSymbol) return ['string', `Symbol(${shortened(item.description ?? '')})`]
  if (item instanceof GraphNode) return briefNode(item)
  if (typeof item === 'string') return ['string', quoted(shortened(item, stringLength))]
  if (typeof item === 'bigint') return ['number', `${shortened(String(item))}n`]
  if (typeof item === 'number') return ['number', Object.is(item, -0) ? '-0' : String(item)]
  return ['keyword', String(item)]
}

function briefNode(node: GraphNode): Token {
  const { items, shape } = node
  const name = shortened(shape.className ?? '[null prototype]')
  const sized = (size: number): Token => ['type', `${name}(${size.toLocaleString('en-US')})`]
  switch (shape.kind) {
    case 'array':
      return sized(arrayLength(items))
    case 'map':
      return sized(items.length / 2)
    case 'set':
      return sized(items.length)
    case 'bytes':
      return sized(elementCountOf(node))
    case 'date':
      return ['number', dateText(items[0] as number)]
    case 'regexp':
      return ['string', shortened(`/${items[0] as string}/${items[1] as string}`)]
    case 'placeholder':
      return ['keyword', `<${shortened(items[0] as string)}>`]
    case 'error': {
      const message = fieldNamed(node, 'message')
      return ['type', typeof message === 'string' ? `${name}: ${shortened(message)}` : name]
    }
    case 'url':
    case 'query':
    case 'boxed':
      return ['type', `${name} ${brief(items[0])[1]}`]
    default:
      return name === 'Object' ? ['plain', '{…}'] : ['type', name]
  }
}

const memberStringLength = 40

function* membersOf({ shape, values, items }: GraphNode): Generator<Token[]> {
  const member = (item: Item) => brief(item, memberStringLength)
  if (shape.kind === 'map') {
    for (let i = 0; i < items.length; i += 2)
      yield [member(items[i]), ['plain', ' => '], member(items[i + 1])]
  } else for (const item of items) yield [member(item)]
  for (const [i, key] of shape.keys.entries())
    yield [['key', labelOfKey(key, memberStringLength)], ['plain', ': '], member(values[i])]
}

/** One line for a value that is only a snapshot. */
export function previewOfCell(item: Item): Token[] {
  if (!(item instanceof GraphNode) || !['object', 'array', 'map', 'set'].includes(item.shape.kind))
    return [brief(item)]
  const [open, close] = item.shape.kind === 'array' ? ['[', ']'] : ['{', '}']
  const title = brief(item)
  const tokens: Token[] = title[0] === 'type' ? [title, ['plain', ` ${open}`]] : [['plain', open]]
  let length = 0
  for (const member of membersOf(item)) {
    if (length > 0) tokens.push(['plain', ', '])
    if (length > valueLimits.previewLength) return [...tokens, ['plain', `…${close}`]]
    tokens.push(...member)
    for (const [, text] of member) length += text.length + 2
  }
  return [...tokens, ['plain', close]]
}

export function kindOfCell(cell: Item): ValueKind {
  const item = withoutFloat(cell)
  if (item === null) return 'null'
  if (item instanceof GraphSymbol) return 'symbol'
  if (!(item instanceof GraphNode)) return typeof item as ValueKind
  const { kind } = item.shape
  if (kind === 'bytes') return (item.items[0] as string).endsWith('Array') ? 'typedArray' : 'arrayBuffer'
  return (
    (['array', 'map', 'set', 'date', 'regexp', 'error'] as const).find((name) => name === kind) ?? 'object'
  )
}
