import fc from 'fast-check'

/** A repeatable stream of choices, for tests whose steps are too slow to shrink. */
export function seededChoices(seed: number) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_000 })
  const below = (bound: number) => (numbers.pop() ?? 0) % bound
  return { below, among: <Item>(items: readonly Item[]) => items[below(items.length)] as Item }
}
