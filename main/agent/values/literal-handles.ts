import { WorkbenchError } from '../../../shared/failure'
import { valueLimits } from '../../../shared/values/limits'

const constants: Record<string, unknown> = { undefined, null: null, true: true, false: false }
const largestSpelledBigInt = 10n ** 100n

/** A small primitive is spelled out in its handle, so nobody needs to hold it. */
export function literalHandle(value: unknown): string | undefined {
  switch (typeof value) {
    case 'string':
      return value.length <= valueLimits.stringPreviewLength + 1 ? `s:${value}` : undefined
    case 'number':
      return Object.is(value, -0) ? 'n:-0' : `n:${value}`
    case 'bigint':
      return value < largestSpelledBigInt && value > -largestSpelledBigInt ? `b:${value}` : undefined
    case 'symbol':
      return undefined
    default:
      return `c:${value}`
  }
}

export function literalValue(handle: string): unknown {
  const text = handle.slice(2)
  if (handle.startsWith('s:')) return text
  if (handle.startsWith('n:')) return Number(text)
  if (handle.startsWith('b:')) return BigInt(text)
  if (handle.startsWith('c:') && Object.hasOwn(constants, text)) return constants[text]
  throw new WorkbenchError('ValueGoneError', 'This is not the handle of a value.')
}
