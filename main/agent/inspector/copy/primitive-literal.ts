import { getterOf } from '../../values/intrinsics'
import type { PropertyName } from '../../values/properties'
import { isIdentifier, quoted } from '../../values/text'

const { keyFor } = Symbol
const descriptionOf = getterOf<string | undefined>(Symbol.prototype, 'description')
const wellKnown = new Map(
  Object.getOwnPropertyNames(Symbol).map((name) => [Reflect.get(Symbol, name) as unknown, `Symbol.${name}`]),
)

/** The code that gives this very symbol, if any does. */
export function symbolReference(symbol: symbol): string | undefined {
  const key = keyFor(symbol)
  return key === undefined ? wellKnown.get(symbol) : `Symbol.for(${quoted(key)})`
}

function symbolLiteral(symbol: symbol): string {
  const description = descriptionOf(symbol as never)
  return symbolReference(symbol) ?? `Symbol(${description === undefined ? '' : quoted(description)})`
}

export function primitiveLiteral(value: unknown): string {
  if (typeof value === 'string') return quoted(value)
  if (typeof value === 'symbol') return symbolLiteral(value)
  if (typeof value === 'bigint') return `${value}n`
  return Object.is(value, -0) ? '-0' : `${value}`
}

export function keyLiteral(name: PropertyName): string {
  if (typeof name === 'symbol') return `[${symbolLiteral(name)}]`
  // Written plainly, this key would set the prototype.
  if (name === '__proto__') return "['__proto__']"
  return isIdentifier(name) ? name : quoted(name)
}
