import { GraphSymbol } from '../../../../shared/snapshot/graph'
import { getterOf } from '../../values/intrinsics'

const { for: registeredSymbol, keyFor } = Symbol
const descriptionOf = getterOf<string | undefined>(Symbol.prototype, 'description')
const wellKnown = new Map(
  Object.values(Object.getOwnPropertyDescriptors(Symbol))
    .map(({ value }) => value as unknown)
    .filter((value) => typeof value === 'symbol')
    .map((symbol) => [symbol.description, symbol]),
)

export function describeSymbol(symbol: symbol): GraphSymbol {
  const description = descriptionOf(Object(symbol))
  if (keyFor(symbol) !== undefined) return new GraphSymbol('registered', keyFor(symbol) as string)
  return new GraphSymbol(wellKnown.get(description) === symbol ? 'wellKnown' : 'local', description ?? null)
}

export function createSymbol({ scope, description }: GraphSymbol): symbol {
  if (scope === 'registered') return registeredSymbol(description ?? '')
  return (scope === 'wellKnown' && wellKnown.get(description ?? '')) || Symbol(description ?? undefined)
}
