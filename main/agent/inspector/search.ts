import type { Access } from '../../../shared/inspector/code'
import type { Hit, SearchTerms, Slice } from '../../../shared/inspector/jobs'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Value } from '../../../shared/values/value'
import { isObject, symbolText } from '../values/intrinsics'
import { kindOf } from '../values/kinds'
import { accessOf, type Member, membersOf, nameOf } from './members'
import { SeenObjects } from './seen-objects'
import { containsText, textPattern } from './text-match'
import type { Work } from './work'

/** An object that waits to be searched, and the way to it. */
interface Reached {
  object: object
  from?: Reached
  by?: Member
  next?: Reached
}

const namesAtEachEnd = 20
const longestAccess = 1000

function joined(steps: (Access | undefined)[]): Access | undefined {
  return steps.reduce((whole, step) => whole && step && [step[0] + whole[0], whole[1] + step[1]], ['', ''])
}

function pathTo(holder: Reached, last: Member): Pick<Hit, 'names' | 'access' | 'holderAccess'> {
  const members = [last]
  for (let at: Reached | undefined = holder; at?.by; at = at.from) members.push(at.by)
  members.reverse()
  const left = members.length - 2 * namesAtEachEnd
  const names =
    left <= 1
      ? members.map(nameOf)
      : [
          ...members.slice(0, namesAtEachEnd).map(nameOf),
          `… ${left} more`,
          ...members.slice(-namesAtEachEnd).map(nameOf),
        ]
  const steps = members.length > longestAccess ? [undefined, undefined] : members.map(accessOf)
  return { names, access: joined(steps), holderAccess: joined(steps.slice(0, -1)) }
}

function textOf(value: unknown): string | undefined {
  if (typeof value === 'symbol') return symbolText(value)
  return isObject(value) ? undefined : `${value}`
}

function keyTextOf(member: Member): string | undefined {
  return member.via === 'property' || member.via === 'private' || member.via === 'entry'
    ? textOf(member.key)
    : undefined
}

/** Breadth first, so that each hit comes with its shortest path. */
export function* search(
  root: unknown,
  terms: SearchTerms,
  hold: (value: unknown) => Value,
  slice: Slice,
): Work {
  if (!isObject(root)) return
  const pattern = textPattern(terms.text)
  const seeksNumber = terms.within !== 'keys' && /^-?[\d.]+$/.test(terms.text)
  const seen = new SeenObjects()
  seen.add(root)
  let last: Reached = { object: root }
  let hits = 0

  for (let at: Reached | undefined = last; at; at = at.next) {
    slice.progress++
    yield
    if (kindOf(at.object) === 'typedArray' && !seeksNumber) continue
    for (const member of membersOf(at.object)) {
      yield
      const { value, unread } = member
      const key = terms.within === 'values' ? undefined : keyTextOf(member)
      const text = terms.within === 'keys' || unread ? undefined : textOf(value)
      const inKey = key !== undefined && (yield* containsText(key, pattern))
      if (inKey || (text !== undefined && (yield* containsText(text, pattern)))) {
        const found = { value: unread ? undefined : hold(value), holder: hold(at.object) }
        slice.hits.push({ ...pathTo(at, member), ...found, matched: inKey ? 'key' : 'value' })
        if (++hits === inspectorLimits.searchHits) {
          slice.notes.push(`The search stopped at ${hits} hits.`)
          return
        }
      }
      if (isObject(value) && seen.size <= inspectorLimits.searchObjects && seen.add(value)) {
        last.next = { object: value, from: at, by: member }
        last = last.next
      }
    }
  }
  if (seen.size > inspectorLimits.searchObjects) {
    slice.notes.push(
      `Only the nearest ${inspectorLimits.searchObjects.toLocaleString('en')} objects were searched.`,
    )
  }
}
