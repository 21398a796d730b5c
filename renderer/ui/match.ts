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
  return 5
}

/** The items that match, best first. A match in the label beats one that needs the detail. */
export function bestMatches<Item extends { label: string; detail?: string }>(
  items: readonly Item[],
  query: string,
): readonly Item[] {
  const wanted = query.trim().toLowerCase()
  if (!wanted) return items
  const ranked: { item: Item; rank: number }[] = []
  for (const item of items) {
    const label = item.label.toLowerCase()
    const inLabel = distance(label, wanted) ?? Infinity
    const inBoth = (distance(`${item.detail?.toLowerCase() ?? ''} ${label}`, wanted) ?? Infinity) + 2.5
    const rank = Math.min(inLabel, inBoth)
    if (rank < Infinity) ranked.push({ item, rank })
  }
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item)
}
