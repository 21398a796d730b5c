import { internalSlotsOf } from '../../values/internal-slots'
import { isObject, isProxy } from '../../values/intrinsics'
import { kindOf } from '../../values/kinds'
import { ownKeysOf } from '../../values/own-keys'
import { classNameOf, ownProperty, type PropertyName } from '../../values/properties'
import { unboxed, urlTextOf } from '../../values/wrapped-values'
import type { Losses } from './writing'

/** What a copy shows for a value: a proxy's target, a box's primitive, else the value itself. */
export function standsFor(value: unknown): unknown {
  let inner = value
  while (isObject(inner) && isProxy(inner))
    inner = internalSlotsOf(inner).find(({ name }) => name === '[[Target]]')?.value
  return isObject(inner) ? (unboxed(inner) ?? inner) : inner
}

export function hasNoData(object: object): boolean {
  const kind = kindOf(object)
  return kind === 'promise' || kind === 'weakCollection'
}

/** The text of a URL object. */
export function addressOf(object: object): string | undefined {
  return classNameOf(object) === 'URL' ? urlTextOf(object) : undefined
}

/** An object's enumerable data properties, and an error's cause. */
export function* fieldsOf(
  object: object,
  losses?: Losses,
): Generator<{ name: PropertyName; value: unknown }> {
  const isError = kindOf(object) === 'error'
  for (const name of ownKeysOf(object)) {
    const property = ownProperty(object, name)
    if (!property?.enumerable && !(isError && (name === 'cause' || name === 'errors'))) continue
    if (property?.state === 'data') yield { name, value: property.value }
    else losses?.add('getters were not run, and are left out')
  }
}
