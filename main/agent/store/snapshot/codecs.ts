import { URL, URLSearchParams } from 'node:url'
import { types } from 'node:util'
import { base64Piece, bytesOf, bytesPerPiece } from '../../../../shared/snapshot/bytes'
import { type GraphNode, Holes, type Item, type NodeKind } from '../../../../shared/snapshot/graph'
import { Pace, type Steps } from '../../../../shared/snapshot/steps'
import {
  dateTime,
  deleteProperty,
  getPrototypeOf,
  getterOf,
  isArray,
  regExpFlags,
  regExpSource,
  uncurry,
} from '../../values/intrinsics'
import { arrayCursor, cursorOver, type ItemCursor, mapCursor, noMoreItems, setCursor } from './item-cursors'
import { Placeholder } from './stand-ins'

/** How one kind of object goes into a snapshot and comes back. Its fields are handled alike for all kinds. */
export interface Codec {
  /** The built-in classes that such objects descend from, by name, since each `vm` context has its own. */
  bases: string[]
  /** Whether the object really is one. It must run none of the program's code. */
  matches(object: object): boolean
  items?(object: never): ItemCursor
  /** Its class keeps its state in private fields, which `items` stands for. */
  hasOwnPrivates?: boolean
  /** Makes the object, empty of other objects, so that cycles can be closed. */
  create(node: GraphNode, revived: (item: Item) => unknown): object
  /** Puts the other objects in. It may be called again, when more of them exist. */
  fill?(object: never, items: readonly Item[], revived: (item: Item) => unknown): Steps<void>
}

const Bytes = Uint8Array
const typedArrayPrototype = getPrototypeOf(Bytes.prototype) as object
const typedArrayType = getterOf<string>(typedArrayPrototype, Symbol.toStringTag)
const hrefOf = getterOf<string>(URL.prototype, 'href')
const queryText = uncurry<object, [], string>(URLSearchParams.prototype.toString)
const unboxers = [
  [types.isNumberObject, Number],
  [types.isStringObject, String],
  [types.isBooleanObject, Boolean],
  [types.isBigIntObject, BigInt],
  [types.isSymbolObject, Symbol],
].map(([matches, Box]) => ({
  matches: matches as (object: object) => boolean,
  unbox: uncurry<object, [], unknown>((Box as NumberConstructor).prototype.valueOf),
}))

function viewReader(prototype: object): (view: object) => Uint8Array {
  const buffer = getterOf<ArrayBuffer>(prototype, 'buffer')
  const offset = getterOf<number>(prototype, 'byteOffset')
  const length = getterOf<number>(prototype, 'byteLength')
  return (view) => new Bytes(buffer(view), offset(view), length(view))
}
const bytesOfTypedArray = viewReader(typedArrayPrototype)
const bytesOfDataView = viewReader(DataView.prototype)

/** Only the bytes that a view shows: the rest of its buffer may be Node's pool, full of other data. */
function typeAndBytes(object: object): [string, () => Uint8Array] {
  if (types.isTypedArray(object)) return [typedArrayType(object), () => bytesOfTypedArray(object)]
  if (types.isDataView(object)) return ['DataView', () => bytesOfDataView(object)]
  return [
    types.isArrayBuffer(object) ? 'ArrayBuffer' : 'SharedArrayBuffer',
    () => new Bytes(object as ArrayBuffer),
  ]
}

function succeeds(read: () => unknown): boolean {
  try {
    read()
    return true
  } catch {
    return false
  }
}

function bytesCursor(object: object): ItemCursor {
  const [type, view] = typeAndBytes(object)
  // A buffer that was transferred away has no bytes.
  const bytes = succeeds(view) ? view() : new Bytes(0)
  let start = -bytesPerPiece
  return () => {
    const piece = start < 0 ? type : start < bytes.length ? base64Piece(bytes, start) : noMoreItems
    start += bytesPerPiece
    return piece
  }
}

function createBytes(node: GraphNode): object {
  const { buffer } = bytesOf(node)
  const type = node.items[0] as string
  if (type === 'ArrayBuffer') return buffer
  if (type !== 'SharedArrayBuffer') return new (Reflect.get(globalThis, type) as DataViewConstructor)(buffer)
  const shared = new SharedArrayBuffer(buffer.byteLength)
  new Bytes(shared).set(new Bytes(buffer))
  return shared
}

// The built-in methods, since a subclass's own may rely on fields that are not there yet.
const [mapSet, mapClear] = [uncurry(Map.prototype.set), uncurry(Map.prototype.clear)]
const [setAdd, setClear] = [uncurry(Set.prototype.add), uncurry(Set.prototype.clear)]
const pace = new Pace()

export type CodecKind = Exclude<NodeKind, 'text' | 'float'>

export const codecs: Record<CodecKind, Codec> = {
  object: { bases: [], matches: () => true, create: () => ({}) },
  array: {
    bases: ['Array'],
    matches: isArray,
    items: arrayCursor,
    create: () => [],
    *fill(array: unknown[], items, revived) {
      let index = 0
      for (const item of items) {
        if (item instanceof Holes) index += item.count
        else array[index++] = revived(item)
        if (pace.due()) yield
      }
      array.length = index
    },
  },
  map: {
    bases: ['Map'],
    matches: types.isMap,
    items: mapCursor,
    create: () => new Map(),
    *fill(map: Map<unknown, unknown>, items, revived) {
      mapClear(map)
      for (let i = 0; i < items.length; i += 2) {
        mapSet(map, revived(items[i]), revived(items[i + 1]))
        if (pace.due()) yield
      }
    },
  },
  set: {
    bases: ['Set'],
    matches: types.isSet,
    items: setCursor,
    create: () => new Set(),
    *fill(set: Set<unknown>, items, revived) {
      setClear(set)
      for (const item of items) {
        setAdd(set, revived(item))
        if (pace.due()) yield
      }
    },
  },
  date: {
    bases: ['Date'],
    matches: types.isDate,
    items: (date) => cursorOver(dateTime(date)),
    create: ({ items }) => new Date(items[0] as number),
  },
  regexp: {
    bases: ['RegExp'],
    matches: types.isRegExp,
    items: (pattern) => cursorOver(regExpSource(pattern), regExpFlags(pattern)),
    create: ({ items }) => new RegExp(items[0] as string, items[1] as string),
  },
  error: {
    bases: ['Error'],
    matches: types.isNativeError,
    create() {
      const error = new Error()
      deleteProperty(error, 'stack')
      return error
    },
  },
  bytes: {
    bases: ['TypedArray', 'DataView', 'ArrayBuffer', 'SharedArrayBuffer'],
    matches: (object) => types.isArrayBufferView(object) || types.isAnyArrayBuffer(object),
    items: bytesCursor,
    create: createBytes,
  },
  url: {
    bases: ['URL'],
    matches: (object) => succeeds(() => hrefOf(object)),
    hasOwnPrivates: true,
    items: (url) => cursorOver(hrefOf(url)),
    create: ({ items }) => new URL(items[0] as string),
  },
  query: {
    bases: ['URLSearchParams'],
    matches: (object) => succeeds(() => queryText(object)),
    hasOwnPrivates: true,
    items: (query) => cursorOver(queryText(query)),
    create: ({ items }) => new URLSearchParams(items[0] as string),
  },
  boxed: {
    bases: ['Number', 'String', 'Boolean', 'BigInt', 'Symbol'],
    matches: types.isBoxedPrimitive,
    items: (box) => cursorOver(unboxers.find(({ matches }) => matches(box))?.unbox(box)),
    create: ({ items }, revived) => Object(revived(items[0])),
  },
  placeholder: {
    bases: [],
    matches: () => false,
    create: ({ items }) => new Placeholder(items[0] as string),
  },
}
