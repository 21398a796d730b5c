export const valueKinds = [
  'undefined',
  'null',
  'boolean',
  'number',
  'bigint',
  'string',
  'symbol',
  'function',
  'class',
  'array',
  'typedArray',
  'arrayBuffer',
  'map',
  'set',
  'weakCollection',
  'date',
  'regexp',
  'error',
  'promise',
  'proxy',
  'object',
] as const
export type ValueKind = (typeof valueKinds)[number]

export const tokenStyles = ['plain', 'type', 'key', 'string', 'number', 'keyword', 'function'] as const
export type TokenStyle = (typeof tokenStyles)[number]
/** A run of text in a preview, with how to colour it. */
export type Token = [style: TokenStyle, text: string]

/** Names one value in one target. The handle is opaque outside that target's agent. */
export interface ValueRef {
  target: string
  handle: string
}

/** Who keeps values alive: `pause:…`, `result:…`, `inspector:…`. The part before the colon is the kind of view. */
export type Owner = string

export interface ChestTag {
  chest: string
  key: string
}

/** All that is needed to draw a value on one line. */
export interface Value extends ValueRef {
  kind: ValueKind
  preview: Token[]
  expandable: boolean
  /** The same number for the same object, within one target. Primitives have none. */
  identity?: number
  /** The chests that hold it. */
  tags?: ChestTag[]
}

/** Where a row's value sits in its object, so that it can be read again and written. */
export type SlotKey =
  | { kind: 'property'; name: string }
  | { kind: 'symbol'; handle: string }
  | { kind: 'private'; name: string }
  /** An item of an array, a buffer or a Set, an entry of a Map, or a chunk of a string. */
  | { kind: 'item'; index: number }
  | { kind: 'internal'; name: string }

export const rowRoles = ['item', 'hole', 'field', 'method', 'accessor', 'internal'] as const
export type RowRole = (typeof rowRoles)[number]

export interface Row {
  slot: SlotKey
  /** `x`, `0`, `#x`, `'#x'`, `[Symbol(id)]`, `[[Target]]`, or the preview of a Map's key. */
  name: string
  role: RowRole
  /** Missing for a hole, and for an accessor, which runs only on request. */
  value?: Value
  /** The key of a Map's entry. */
  key?: Value
  nonEnumerable?: boolean
  readOnly?: boolean
  /** The name of the class that an inherited slot comes from. */
  inheritedFrom?: string
}

/** Items come first, then the other slots. */
export interface Page {
  total: number
  /** How many of `total` are items. */
  items: number
  rows: Row[]
}

export function previewText(preview: readonly Token[]): string {
  let text = ''
  for (const token of preview) text += token[1]
  return text
}

export function refOf({ target, handle }: ValueRef): ValueRef {
  return { target, handle }
}
