import { arrayLength, GraphNode, Holes, type Item, type NodeKind } from './graph'

/** The types that a `bytes` node can be, with the bytes in one element. */
export const elementSizes = new Map(
  Object.entries({
    ArrayBuffer: 1,
    SharedArrayBuffer: 1,
    DataView: 1,
    Int8Array: 1,
    Uint8Array: 1,
    Uint8ClampedArray: 1,
    Int16Array: 2,
    Uint16Array: 2,
    Float16Array: 2,
    Int32Array: 4,
    Uint32Array: 4,
    Float32Array: 4,
    Float64Array: 8,
    BigInt64Array: 8,
    BigUint64Array: 8,
  }),
)

type ItemsCheck = (items: readonly Item[]) => boolean

const exactly =
  (...types: string[]): ItemsCheck =>
  (items) =>
    items.length === types.length && types.every((type, i) => typeof items[i] === type)
const noHoles: ItemsCheck = (items) => !items.some((item) => item instanceof Holes)
const isBase64 = (item: Item) =>
  typeof item === 'string' && item.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(item)

/** The items that each kind of node has, so that whatever uses a graph can rely on them. */
export const itemChecks: Record<NodeKind, ItemsCheck> = {
  object: exactly(),
  error: exactly(),
  array: (items) => arrayLength(items) < 2 ** 32,
  map: (items) => items.length % 2 === 0 && noHoles(items),
  set: noHoles,
  date: exactly('number'),
  float: exactly('number'),
  regexp: exactly('string', 'string'),
  url: exactly('string'),
  query: exactly('string'),
  placeholder: exactly('string'),
  boxed: (items) =>
    items.length === 1 && items[0] != null && noHoles(items) && !(items[0] instanceof GraphNode),
  bytes: ([type, ...pieces]) => elementSizes.has(type as string) && pieces.every(isBase64),
  text: (items) => items.every((item) => typeof item === 'string'),
}
