import { types } from 'node:util'
import type { Failure } from '../../../shared/contract/define'
import { WorkbenchError } from '../../../shared/failure'
import { previewText } from '../../../shared/values/value'
import { asWritten } from '../values/function-text'
import { previewOf } from '../values/previews'
import { classNameOf, dataValue } from '../values/properties'
import { clipped } from '../values/text'

/** Whatever was thrown, in words, read without running any of it. */
export function failureOf(thrown: unknown): Failure {
  if (!types.isNativeError(thrown)) return { name: 'Uncaught', message: previewText(previewOf(thrown)) }
  const name = dataValue(thrown, 'name')
  const message = dataValue(thrown, 'message')
  return {
    name:
      typeof name === 'string' && name !== 'Error' ? clipped(name, 100) : (classNameOf(thrown) ?? 'Error'),
    message: typeof message === 'string' ? asWritten(clipped(message, 5000)) : '',
    ...(classNameOf(thrown) === WorkbenchError.name && { details: (thrown as WorkbenchError).details }),
  }
}
