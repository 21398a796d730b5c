import { quoted } from '../../shared/chests/errors'
import { isPrimitiveKind } from '../../shared/chests/records'
import type { Comparison } from '../../shared/contract/chests'
import type { KeptEntry } from './registry'

/** Whether two entries hold the very same value, by `Object.is`. */
export function compareIdentity(left: KeptEntry, right: KeptEntry): Comparison {
  const both = `${quoted(left.key)} and ${quoted(right.key)}`
  const noun = [left, right].some(({ kind }) => isPrimitiveKind(kind)) ? 'value' : 'object'
  if (left.home && right.home) {
    if (left.home.target !== right.home.target)
      return {
        same: false,
        verdict: `${both} live in different processes, so they are not the very same ${noun}.`,
      }
    const same = left.home.holding === right.home.holding
    return {
      same,
      verdict: same ? `${both} are the very same ${noun}.` : `${both} are two different ${noun}s.`,
    }
  }
  const ended = left.home ? right : left
  return {
    same: false,
    verdict: `${quoted(ended.key)} is ${ended.life.state}, so it is not the very same ${noun} as anything that lives.`,
  }
}
