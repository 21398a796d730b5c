import { isObject } from '../../values/intrinsics'
import { dataValue } from '../../values/properties'

/** What a hook threw, read without running any more of the program. */
export function thrownText(thrown: unknown): string {
  const message = isObject(thrown) ? dataValue(thrown, 'message') : thrown
  return typeof message === 'string' ? message.slice(0, 300) : 'no message'
}
