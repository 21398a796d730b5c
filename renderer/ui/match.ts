const scattered = 5

/** How well a text matches a query: lower is better, `undefined` is no match. Both are in lower case. */
function distance(text: string, query: string): number | undefined {
  if (text === query) return 0
  const at = text.indexOf(query)
  if (at === 0) return 1
  if (at > 0) return /[\p{L}\p{N}]/u.test(text.charAt(at - 1)) ? 3 : 2
  if (query.split(/\s+/).every((word) => text.includes(word))) return 4
  let position = 0
  for (const letter of query) {
    position = text.indexOf(letter, position) + 1
    if (position === 0) return undefined
  }
  return scattered
}

/** A folder and a file's name make one path. */
const joined = (detail: string, label: string) =>
  /[\\/]$/.test(detail) ? detail + label : `${detail} ${label}`

/**
 * The items that match, best first. A match in the label beats one that needs the detail. Minor items need a
 * query, and follow the others, but come before those that only have the query's letters in order.
 */
export function bestMatches<Item extends { label: string; detail?: string }>(
  items: readonly Item[],
  query: string,
  isMinor: (item: Item) => boolean = () => false,
): readonly Item[] {
  const wanted = query.trim().toLowerCase()
  if (!wanted) return items.filter((item) => !isMinor(item))
  const ranked: { item: Item; tier: number; rank: number }[] = []
  for (const item of items) {
    const label = item.label.toLowerCase()
    const inLabel = distance(label, wanted) ?? Infinity
    const inBoth = distance(joined(item.detail?.toLowerCase() ?? '', label), wanted) ?? Infinity
    if (inBoth === Infinity) continue
    const tier = (inBoth === scattered ? 2 : 0) + Number(isMinor(item))
    ranked.push({ item, tier, rank: Math.min(inLabel, inBoth + 2.5) })
  }
  return ranked.sort((a, b) => a.tier - b.tier || a.rank - b.rank).map(({ item }) => item)
}
