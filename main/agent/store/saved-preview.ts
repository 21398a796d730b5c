import type { Token } from '../../../shared/values/value'
import { isObject } from '../values/intrinsics'
import { isCollected, previewOf } from '../values/previews'
import { ownValue } from '../values/properties'
import type { Capture } from './snapshot/capture'

/** `undefined` for a value whose ordinary preview shows only what its snapshot has. */
function reticentPreviewOf(value: unknown, capture: Capture): Token[] | undefined {
  if (!isObject(value)) return undefined
  const { placeholder, excludes } = capture.omissionsOf(value)
  if (placeholder !== undefined) return [['keyword', `<${placeholder}>`]]
  return excludes ? [...previewOf(value, true), ['plain', ' {…}']] : undefined
}

/**
 * The line that a saved entry shows. It goes to the disk too, so it must not tell what the snapshot leaves
 * out: an excluded field, or the inside of `process.env`.
 */
export function savedPreviewOf(value: unknown, capture: Capture): Token[] {
  const inner = isCollected(value) && reticentPreviewOf(ownValue(value as object, 'value'), capture)
  if (inner) return [['plain', '{'], ['key', 'value'], ['plain', ': '], ...inner, ['plain', ', …}']]
  return reticentPreviewOf(value, capture) ?? previewOf(value)
}
