import { types } from 'node:util'
import { withHiddenProperties } from './hidden-properties'
import { getPrototypeOf, isObject, isProxy, ownKeys } from './intrinsics'
import { ownProperty, ownValue } from './properties'

const mostVariables = 200
const longestString = 10_000

const sketches = new WeakMap<object, string>()

/** V8 describes a string in full, reads an error's message, and asks an object for `splice`. */
function isSafeToDescribe(value: unknown): boolean {
  if (!isObject(value)) return typeof value !== 'string' || value.length <= longestString
  if (isProxy(value)) return true
  for (let link: object | null = value; link; link = getPrototypeOf(link)) {
    if (isProxy(link) || ownProperty(link, 'splice')?.state === 'onRequest') return false
  }
  return !types.isNativeError(value)
}

function isSafeToList(scope: unknown): boolean {
  const names = isObject(scope) ? ownKeys(scope) : []
  return (
    isObject(scope) &&
    names.length <= mostVariables &&
    names.every((name) => isSafeToDescribe(ownValue(scope, name)))
  )
}

/**
 * Whether a closure's variables, a generator's state or the number of weak entries differ from the last time.
 * It goes by V8's descriptions, which compile no script, so it misses an object replaced by one of its class.
 * `shown` are the internal slots as they were last read.
 */
export function hiddenSeemsChanged(object: object, shown: { name: string; value: unknown }[]): boolean {
  const sketch = withHiddenProperties(object, ({ internalProperties = [] }, _, list) => {
    const scopeList = internalProperties.find(({ name }) => name === '[[Scopes]]')?.value
    const scopes = scopeList ? list(scopeList, true).result : []
    const variables = scopes.flatMap(({ value }, at) => {
      const earlier = shown.filter(({ name }) => !name.startsWith('[[Generator'))[at]
      return value && value.description !== 'Global' && isSafeToList(earlier?.value) ? list(value).result : []
    })
    const parts = [...internalProperties, ...variables]
    return parts.map(({ value }) => `${value?.type} ${value?.description ?? value?.value}`).join('\n')
  })
  const changed = sketch !== sketches.get(object)
  sketches.set(object, sketch)
  return changed
}
