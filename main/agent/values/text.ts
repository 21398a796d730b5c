import { clipped, keyLabel } from '../../../shared/values/text'
import { symbolText } from './intrinsics'
import type { PropertyName } from './properties'

export { clipped, isIdentifier, quoted, startOf } from '../../../shared/values/text'

const nameLength = 200

export function propertyLabel(name: PropertyName): string {
  return typeof name === 'symbol' ? `[${clipped(symbolText(name), nameLength)}]` : keyLabel(name, nameLength)
}
