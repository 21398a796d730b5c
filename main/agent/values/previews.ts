import { valueLimits } from '../../../shared/values/limits'
import type { Token, ValueKind } from '../../../shared/values/value'
import { asWritten, rawTextOf } from './function-text'
import { promiseStateOf } from './internal-slots'
import { dateText, dateTime, regExpFlags, regExpSource, symbolText } from './intrinsics'
import { type Item, itemCountOf, itemsOf } from './items'
import { kindOf } from './kinds'
import { keptKeysOf } from './own-keys'
import { privateSlotsOf } from './private-slots'
import { classNameOf, classOfPrototype, dataValue, functionNameOf, ownProperty, ownValue } from './properties'
import { clipped, propertyLabel, quoted, startOf } from './text'
import { unboxed, urlTextOf } from './wrapped-values'

/** `brief` is for a value inside another's preview: it shows no members, so a preview never recurses twice. */
type Preview = (value: never, brief: boolean, kind: ValueKind) => Token[]

const mostMembers = 20
const briefLength = 30
const largestShownBigInt = 10n ** 1000n

const plain = (text: string): Token => ['plain', text]
const keyword: Preview = (value: unknown) => [['keyword', String(value)]]
const typeOf = (object: object): Token => ['type', clipped(classNameOf(object) ?? '[null prototype]', 100)]
const briefOf = (value: unknown): Token[] => previewOf(value, true)

/** As many members as fit, between brackets. Members are made on demand, so their number does not matter. */
function listed(brackets: string, total: number, memberAt: (index: number) => Token[] | undefined): Token[] {
  const tokens: Token[] = [plain(brackets.charAt(0))]
  let length = 0
  let index = 0
  for (; index < total && index < mostMembers && length < valueLimits.previewLength; index++) {
    const member = memberAt(index)
    if (!member) continue
    if (length > 0) tokens.push(plain(', '))
    tokens.push(...member)
    length += member.reduce((sum, token) => sum + token[1].length, 2)
  }
  const more = index < total ? (length > 0 ? ', …' : '…') : ''
  return [...tokens, plain(more + brackets.charAt(1))]
}

function itemTokens(item: Item | undefined): Token[] {
  if (item?.state === 'data') return briefOf(item.value)
  if (item?.state === 'entry') return [...briefOf(item.key), plain(' => '), ...briefOf(item.value)]
  return [plain(item?.state === 'hole' ? '<empty>' : '(…)')]
}

function collection(brackets: string): Preview {
  return (value: object, brief, kind) => {
    const count = itemCountOf(value, kind)
    const head = [typeOf(value), plain(`(${count})`)]
    if (brief) return head
    const items = itemsOf(value, kind, 0, mostMembers)
    return [...head, plain(' '), ...listed(brackets, count, (index) => itemTokens(items[index]))]
  }
}

/** What a collect point stores. Such records differ by their value, so that is shown in full. */
export function isCollected(value: unknown): boolean {
  if (kindOf(value) !== 'object') return false
  const keys = keptKeysOf(value as object, () => false)
  return keys.length === 3 && keys[0] === 'value' && keys[1] === 'time' && keys[2] === 'place'
}

function fieldTokens(object: object): Token[] {
  const member = (name: string, value: Token[]): Token[] => [
    ['key', clipped(name, briefLength)],
    plain(': '),
    ...value,
  ]
  const keys = keptKeysOf(object, () => false)
  if (keys.length === 0) {
    const fields = privateSlotsOf(object).filter(({ kind }) => kind === 'field')
    return listed(
      '{}',
      fields.length,
      (at) => fields[at] && member(fields[at].name, briefOf(fields[at].value)),
    )
  }
  return listed('{}', keys.length, (index) => {
    const key = keys[index] ?? ''
    const property = ownProperty(object, key)
    if (!property?.enumerable) return undefined
    if (property.state !== 'data') return member(propertyLabel(key), [plain('(…)')])
    const inFull = key === 'value' && isCollected(object) && !isCollected(property.value)
    return member(propertyLabel(key), previewOf(property.value, !inFull))
  })
}

const objectPreview: Preview = (object: object, brief) => {
  const owner = classOfPrototype(object)
  if (owner && ownValue(owner, 'prototype') === object)
    return [['type', clipped(functionNameOf(owner), 100)], plain('.prototype')]
  const type = typeOf(object)
  const wrapped = type[1] === 'URL' ? urlTextOf(object) : unboxed(object)
  if (wrapped !== undefined) return [type, plain(' '), ...previewOf(wrapped, brief)]
  if (type[1] === 'Object') return brief ? [plain('{…}')] : fieldTokens(object)
  return brief ? [type] : [type, plain(' '), ...fieldTokens(object)]
}

const previews: Record<ValueKind, Preview> = {
  undefined: keyword,
  null: keyword,
  boolean: keyword,
  number: (value: number) => [['number', Object.is(value, -0) ? '-0' : `${value}`]],
  bigint(value: bigint, brief) {
    // Writing out the digits of a vast one would stall the program.
    if (value > largestShownBigInt || value < -largestShownBigInt)
      return [['type', 'BigInt'], plain('(over 1000 digits)')]
    return [['number', clipped(`${value}n`, brief ? 60 : 1100)]]
  },
  string(text: string, brief) {
    const length = brief ? briefLength : valueLimits.stringPreviewLength
    if (text.length <= length) return [['string', quoted(text)]]
    const start: Token = ['string', quoted(`${startOf(text, Math.min(length, valueLimits.previewLength))}…`)]
    return brief ? [start] : [start, plain(` (${text.length} characters)`)]
  },
  symbol: (symbol: symbol, brief) => [['keyword', clipped(symbolText(symbol), brief ? 60 : 200)]],
  function(callable: object, brief) {
    const name: Token = ['function', `ƒ ${clipped(functionNameOf(callable), 100)}`.trimEnd()]
    if (brief) return [name]
    const head = asWritten(rawTextOf(callable).slice(0, 600)).replace(/\s+/g, ' ')
    const rest = head.replace(/^(?:async )?(?:function ?)?\*? ?(?:\[[^\]]*\]|[\w$#]*) ?(?=\()/, '')
    return [name, plain(`${name[1] === 'ƒ' || !rest.startsWith('(') ? ' ' : ''}${clipped(rest, 80)}`)]
  },
  class: (owner: object) => [
    ['keyword', 'class '],
    ['type', clipped(functionNameOf(owner), 100) || '(anonymous)'],
  ],
  array: collection('[]'),
  typedArray: collection('[]'),
  arrayBuffer: collection('[]'),
  map: collection('{}'),
  set: collection('{}'),
  weakCollection: (object: object) => [typeOf(object)],
  date(date: object, brief) {
    const text: Token = ['number', Number.isNaN(dateTime(date)) ? 'Invalid Date' : dateText(date)]
    return brief ? [text] : [typeOf(date), plain(' '), text]
  },
  regexp: (pattern: object, brief) => [
    ['string', `/${clipped(regExpSource(pattern), brief ? briefLength : 200)}/${regExpFlags(pattern)}`],
  ],
  error(error: object, brief) {
    const name = dataValue(error, 'name')
    const message = dataValue(error, 'message')
    const type: Token =
      typeof name === 'string' && name !== 'Error' ? ['type', clipped(name, 100)] : typeOf(error)
    if (brief || typeof message !== 'string' || message === '') return [type]
    return [type, plain(`: ${asWritten(clipped(message, 300)).replace(/\s+/g, ' ')}`)]
  },
  promise(promise: object, brief) {
    if (brief) return [typeOf(promise)]
    const outcome = promiseStateOf(promise)
    const result = outcome.state === 'pending' ? [] : [plain(' '), ...briefOf(outcome.value)]
    return [typeOf(promise), plain(' {'), ['keyword', `<${outcome.state}>`], ...result, plain('}')]
  },
  proxy: () => [['type', 'Proxy']],
  object: objectPreview,
}

/** One line about a value, of bounded cost, for which none of the program's code runs. */
export function previewOf(value: unknown, brief = false, kind: ValueKind = kindOf(value)): Token[] {
  return previews[kind](value as never, brief, kind)
}
