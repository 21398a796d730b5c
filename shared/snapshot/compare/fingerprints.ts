import { GraphNode, GraphSymbol, Holes, type Item, keyName, withoutFloat } from '../graph'

/** How many of an object's fields and items count towards its fingerprint. */
const sampled = 32

function mix(hash: number, text: string): number {
  let mixed = hash ^ text.length
  for (let i = 0; i < text.length && i < 256; i++) mixed = Math.imul(mixed ^ text.charCodeAt(i), 16777619)
  return mixed
}

/** The same text exactly for primitives that count as equal. */
export function primitiveIdentity(item: Exclude<Item, GraphNode>): string {
  if (item instanceof GraphSymbol) return `symbol ${item.scope} ${item.description}`
  if (item instanceof Holes) return `holes ${item.count}`
  return Object.is(item, -0) ? '-0' : `${typeof item} ${item}`
}

function hashOf(given: Item, depth: number): number {
  const item = withoutFloat(given)
  if (!(item instanceof GraphNode)) return mix(0, primitiveIdentity(item))
  const { shape, values, items } = item
  let hash = mix(values.length + items.length, `${shape.className}`)
  if (depth === 0) return hash
  // Added up, since the order of fields makes no difference.
  if (values.length <= sampled)
    for (const [i, key] of shape.keys.entries()) hash += mix(hashOf(values[i], depth - 1), keyName(key))
  for (const member of items.slice(0, sampled)) hash = Math.imul(hash ^ hashOf(member, depth - 1), 31)
  return hash | 0
}

/** A cheap guess at which members belong together. Only for primitives does a match mean equal. */
export function fingerprintOf(given: Item): string {
  const item = withoutFloat(given)
  return item instanceof GraphNode ? `object ${hashOf(item, 2)}` : primitiveIdentity(item)
}
