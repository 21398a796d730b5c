import { inspectorLimits } from '../../../../shared/inspector/limits'
import type { Cause } from '../../../../shared/inspector/queries'
import type { Owner } from '../../../../shared/values/value'
import type { Agent } from '../../core/agent'
import { isObject } from '../../values/intrinsics'
import { itemsOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { ownProperty, ownValue } from '../../values/properties'
import { clipped } from '../../values/text'

const longestStack = 90_000

function linksOf(error: object): [relation: string, value: unknown][] {
  const links: [string, unknown][] = []
  for (const name of ['cause', 'error', 'suppressed']) {
    const property = ownProperty(error, name)
    if (property?.state === 'data') links.push([name, property.value])
  }
  const errors = ownValue(error, 'errors')
  if (kindOf(errors) !== 'array') return links
  for (const [index, item] of itemsOf(errors, 'array', 0, inspectorLimits.causes).entries()) {
    if (item.state === 'data') links.push([`errors[${index}]`, item.value])
  }
  return links
}

/** An error and all that led to it. Reading a stack may run the program's formatter, so this is never watched. */
export function causesOf(agent: Agent, error: unknown, owner: Owner): Cause[] {
  const causes: Cause[] = []
  const seen = new Set<unknown>()
  const waiting: [string, unknown][] = [['', error]]
  for (let next = waiting.shift(); next && causes.length < inspectorLimits.causes; next = waiting.shift()) {
    const [relation, value] = next
    const isNew = isObject(value) && kindOf(value) === 'error' && !seen.has(value)
    const stack = isNew ? agent.limited(() => (value as Error).stack) : undefined
    causes.push({
      relation: seen.has(value) ? `${relation} (shown above)` : relation,
      value: agent.keep(value, owner),
      stack: typeof stack === 'string' ? clipped(stack, longestStack) : undefined,
    })
    if (!isNew) continue
    seen.add(value)
    waiting.unshift(...linksOf(value))
  }
  return causes
}
