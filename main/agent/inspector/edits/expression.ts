import type { RowAddress } from '../../../../shared/inspector/changes'
import { propertyAccess } from '../../../../shared/inspector/code'
import type { Agent } from '../../core/agent'
import { findProperty } from '../../mirrors/slot-writing'
import { isObject, mapGet } from '../../values/intrinsics'
import { itemsOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { privateSlotsOf } from '../../values/private-slots'
import { primitiveLiteral, symbolReference } from '../copy/primitive-literal'

const longestEditedString = 100_000

function literalOf(value: unknown): string | undefined {
  if (typeof value === 'symbol') return symbolReference(value)
  const isTooLong = typeof value === 'string' && value.length > longestEditedString
  return isObject(value) || isTooLong ? undefined : primitiveLiteral(value)
}

/** A literal where one gives the row's value exactly; else the code that reads the row. */
export function expressionOf(
  agent: Agent,
  object: object,
  { slot, member }: RowAddress,
  part: 'key' | 'value',
): string {
  const kind = kindOf(object)
  if (slot.kind === 'item') {
    const { index } = slot
    if (kind !== 'map' && kind !== 'set') {
      const [item] = itemsOf(object, kind, index, 1)
      return (item?.state === 'data' ? literalOf(item.value) : undefined) ?? `this[${index}]`
    }
    const key = agent.handles.resolve(member ?? '')
    const keyCode = literalOf(key) ?? `[...this.keys()][${index}]`
    if (kind === 'set' || part === 'key') return keyCode
    return literalOf(mapGet(object as Map<unknown, unknown>, key)) ?? `this.get(${keyCode})`
  }
  if (slot.kind === 'private') {
    const field = privateSlotsOf(object).find(({ name, kind }) => name === slot.name && kind === 'field')
    return (field && literalOf(field.value)) ?? `this.${slot.name}`
  }
  const name = agent.listings.propertyNameOf(slot)
  const property = name === undefined ? undefined : findProperty(object, name)?.property
  const literal = property?.state === 'data' ? literalOf(property.value) : undefined
  return literal ?? (typeof name === 'string' ? `this${propertyAccess(name)}` : '')
}
