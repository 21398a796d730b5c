import { bytesNode } from '../snapshot/bytes'
import { type Cell, GraphNode, GraphSymbol, type Item, type NodeKind } from '../snapshot/graph'

/** What a shape's `ston` can say. For a date or a URL it is the whole object as the file had it. */
export const spellings = {
  /** `{ #a : 1 }` rather than `{ 'a' : 1 }`. */
  symbolKeys: 'symbolKeys',
  /** A Map that had no class tag. */
  untagged: 'untagged',
  /** A Map or a Set whose tag is its class name, even if JavaScript has a class of that name. */
  tagged: 'tagged',
  /** `key : value`, `1/3`, `1/3s2`, `Point [ 1, 2 ]`. */
  short: 'short',
} as const

const stringEscapes: Record<string, string> = { '\\"': '"', "'": "\\'", '\x7f': '\\u007f' }

export function stonString(text: string): string {
  const body = JSON.stringify(text).slice(1, -1)
  return `'${body.replace(/\\.|['\x7f]/g, (match) => stringEscapes[match] ?? match)}'`
}

export function stonSymbol(name: string): string {
  return `#${/^[\w./-]+$/.test(name) ? name : stonString(name)}`
}

export const specialFloats = new Map([
  ['nan', Number.NaN],
  ['infinity', Number.POSITIVE_INFINITY],
  ['negativeInfinity', Number.NEGATIVE_INFINITY],
])

const leaf = (kind: NodeKind, className: string, items: Item[], ston?: string) =>
  new GraphNode({ kind, className, keys: [], ston }, [], items)

const moment =
  /^(?<day>\d{4}-\d\d-\d\d|[+-]\d{6}-\d\d-\d\d)(?:T(?<time>\d\d:\d\d:\d\d)(?<fraction>\.\d+)?)?(?<offset>Z|[+-]\d\d:\d\d)?$/

function timeOf(text: string): number {
  const { day, time = '00:00:00', fraction = '', offset = 'Z' } = moment.exec(text)?.groups ?? {}
  const midnight = new Date(`${day}T00:00:00Z`)
  // V8 reads February 30 as March 2.
  if (!day || midnight.getUTCDate() !== Number(day.slice(-2))) return Number.NaN
  return Date.parse(`${day}T${time}${fraction.slice(0, 4)}${offset}`)
}

export function dateAndTimeText(time: number): string {
  return `DateAndTime [ '${new Date(time).toISOString().replace(/(\.000)?Z$/, '+00:00')}' ]`
}

function date(tag: string, [text, ...rest]: Item[]): GraphNode | undefined {
  if (typeof text !== 'string' || rest.length > 0 || Number.isNaN(timeOf(text))) return undefined
  const spelling = `${tag} [ ${stonString(text)} ]`
  return leaf(
    'date',
    'Date',
    [timeOf(text)],
    spelling === dateAndTimeText(timeOf(text)) ? undefined : spelling,
  )
}

/** A date or a URL as its file spelled it, with the time zone and the digits that JavaScript drops. */
export function originalSpelling({ shape }: GraphNode): string | undefined {
  // A snapshot may come from anywhere, so only a well-formed object is passed on.
  return shape.ston?.match(/^(?:DateAndTime|Date|URL) \[ '(?:[^'\\]|\\.)*' \]$/)?.[0]
}

type ListForm = (items: Item[]) => Cell | undefined

/**
 * The conventional `Tag [ … ]` forms that JavaScript has a value for. A form gives `undefined`
 * for what it does not recognise, which is then kept as a list with its tag.
 */
export const listForms = new Map<string, ListForm>(
  Object.entries<ListForm>({
    DateAndTime: (items) => date('DateAndTime', items),
    Date: (items) => date('Date', items),
    ByteArray: ([hex, ...rest]) =>
      typeof hex === 'string' && rest.length === 0 && hex.length % 2 === 0 && !/[^0-9a-f]/i.test(hex)
        ? bytesNode(Buffer.from(hex, 'hex'))
        : undefined,
    URL: ([text, ...rest]) => {
      if (typeof text !== 'string' || rest.length > 0 || !URL.canParse(text)) return undefined
      const { href } = new URL(text)
      return leaf('url', 'URL', [href], href === text ? undefined : `URL [ ${stonString(text)} ]`)
    },
    Float: ([name, ...rest]) =>
      name instanceof GraphSymbol && rest.length === 0
        ? specialFloats.get(name.description ?? '')
        : undefined,
    RegExp: (items) =>
      items.length === 2 && items.every((item) => typeof item === 'string')
        ? leaf('regexp', 'RegExp', items)
        : undefined,
  }),
)

export const wholeFloat = (number: number) => leaf('float', 'Number', [number])

export const setTags = new Set(['Set', 'IdentitySet'])
export const isDictionaryTag = (tag: string) => /(?:Dictionary|Bag)$/.test(tag)
