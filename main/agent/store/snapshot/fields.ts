import { additionalName, type GraphSymbol, type Key } from '../../../../shared/snapshot/graph'
import type { Pace, Steps } from '../../../../shared/snapshot/steps'
import { valueLimits } from '../../../../shared/values/limits'
import { apply, getOwnPropertyDescriptor } from '../../values/intrinsics'
import { ownKeysOf } from '../../values/own-keys'
import { ownProperty, ownValue, type Property, type PropertyName } from '../../values/properties'
import type { CodecKind } from './codecs'
import { stackOf } from './error-stack'
import type { Lineage } from './lineage'
import { keptAsData, notOfTheValue, Placeholder } from './stand-ins'
import { thrownText } from './thrown-text'

const { getOwnPropertyNames, getOwnPropertySymbols } = Object

export interface Fields {
  keys: Key[]
  values: unknown[]
}

function withSymbols(names: PropertyName[], object: object): PropertyName[] {
  const symbols = getOwnPropertySymbols(object)
  return symbols.length === 0 ? names : [...names, ...symbols]
}

/** Own keys, without those that the kind's items stand for. */
function namesOf(object: object, kind: CodecKind, listed: string[] | undefined): PropertyName[] {
  // An array's indices come first, then `length`, then whatever was added.
  if (listed)
    return withSymbols(kind === 'array' ? listed.slice(listed.lastIndexOf('length') + 1) : listed, object)
  if (kind === 'array' || kind === 'boxed') return ownKeysOf(object).filter((name) => name !== 'length')
  if (kind === 'bytes') return ownKeysOf(object)
  const names = withSymbols(getOwnPropertyNames(object), object)
  return kind === 'regexp' && ownValue(object, 'lastIndex') === 0 ? names.slice(1) : names
}

function valueIn(object: object, name: PropertyName, property: Property): unknown {
  if (property.state === 'data') return property.value
  return name === 'stack' && !property.enumerable ? stackOf(object) : new Placeholder('getter')
}

function additionalOf(object: object, hook: (this: object) => unknown): unknown {
  try {
    return apply(hook, object, [])
  } catch (thrown) {
    return new Placeholder(`chest.additional threw: ${thrownText(thrown)}`)
  }
}

export interface FieldSources {
  pace: Pace
  symbolOf(symbol: symbol): GraphSymbol
  privateFieldsOf(object: object, lineage: Lineage): [name: string, value: unknown][]
}

/** Listed once for both ways of reading, since it is the one step that cannot be sliced. */
export function listedNamesOf(object: object, kind: CodecKind): string[] | undefined {
  const isListed =
    kind === 'object' || (kind === 'array' && (object as unknown[]).length <= valueLimits.relistedKeys)
  return isListed ? getOwnPropertyNames(object) : undefined
}

/** Reads an object's fields without running any of its code but the hooks. */
export function* fieldsOf(
  object: object,
  kind: CodecKind,
  lineage: Lineage,
  listed: string[] | undefined,
  from: FieldSources,
): Steps<Fields> {
  const keys: Key[] = []
  const values: unknown[] = []
  const { excluded } = lineage
  const kept = keptAsData.get(object)
  const names = namesOf(object, kind, listed)
  for (let i = 0; i < names.length; i++) {
    const name = names[i] as PropertyName
    if (from.pace.due()) yield
    if (excluded?.has(name)) continue
    const descriptor = name === 'stack' ? undefined : getOwnPropertyDescriptor(object, name)
    if (descriptor?.enumerable && descriptor.writable && typeof name === 'string' && !kept?.has(name)) {
      keys[keys.length] = name
      values[values.length] = descriptor.value
      continue
    }
    const property = ownProperty(object, name)
    if (!property) continue
    const value = valueIn(object, name, property)
    if (typeof value === 'function' && ownValue(value, notOfTheValue)) continue
    values[values.length] = value
    if (typeof name === 'symbol')
      keys[keys.length] = {
        role: property.enumerable ? 'symbol' : 'hiddenSymbol',
        symbol: from.symbolOf(name),
      }
    else if (kept?.has(name))
      keys[keys.length] = name === additionalName ? { role: 'additional' } : { role: 'private', name }
    else keys[keys.length] = property.enumerable ? name : { role: 'hidden', name }
  }
  if (kept) return { keys, values }
  if (lineage.privateFields.length > 0) {
    for (const [name, value] of from.privateFieldsOf(object, lineage)) {
      if (excluded?.has(name)) continue
      keys.push({ role: 'private', name })
      values.push(value)
    }
  }
  if (lineage.additional) {
    keys.push({ role: 'additional' })
    values.push(additionalOf(object, lineage.additional))
    // A hook may be slow.
    yield
  }
  return { keys, values }
}
