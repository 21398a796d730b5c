import { isIdentifier } from '../../../../shared/values/text'
import { functionSource } from '../../values/intrinsics'

const comments = /\/\*[\s\S]*?\*\/|\/\/.*/g

/** `undefined` when they are not all plain names, or cannot be seen, as in a bound function. */
export function parameterNamesOf(callable: object): string[] | undefined {
  const source = functionSource(callable).replace(comments, '')
  if (source.endsWith('{ [native code] }')) return undefined
  const list = /^(?:async\s+)?([^\s()=]+)\s*=>/.exec(source)?.[1] ?? /\(([^)]*)\)/.exec(source)?.[1]
  const names = list?.split(',').map((part) => part.trim())
  if (names?.at(-1) === '') names.pop()
  return names?.every(isIdentifier) ? names : undefined
}
