import type { Access } from '../../../shared/inspector/code'
import type { Hit, SearchTerms, Slice } from '../../../shared/inspector/jobs'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Value } from '../../../shared/values/value'
import { getPrototypeOf, isObject, isProxy, symbolText } from '../values/intrinsics'
import { kindOf } from '../values/kinds'
import { privateNamesOf } from '../values/private-names'
import { accessOf, type Member, membersOf, nameOf, privateFieldsOf } from './members'
import { SeenObjects } from './seen-objects'
import { containsText, textPattern, windowLength } from './text-match'
import type { Work } from './work'

/** An object that waits to be searched, and the way to it. */
interface Reached {
  object: object
  from?: Reached
  by?: Member
  next?: Reached
  privateFields?: Member[]
}

const namesAtEachEnd = 20
const objectsReadAhead = 100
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

/** Reads the private fields of the waiting objects of the same class along with this one's. */
function takePrivateFields(reached: Reached): Member[] {
  const { object } = reached
  if (reached.privateFields) return reached.privateFields
  if (privateNamesOf(object).length === 0) return []
  const alike: Reached[] = []
  let ahead = typeof object === 'function' ? undefined : reached.next
  for (let step = 0; ahead && step < objectsReadAhead; step++, ahead = ahead.next) {
    if (!isProxy(ahead.object) && getPrototypeOf(ahead.object) === getPrototypeOf(object)) alike.push(ahead)
  }
  const [own = [], ...others] = privateFieldsOf([object, ...alike.map((each) => each.object)])
  for (const [at, each] of alike.entries()) each.privateFields = others[at]
  return own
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
    const kind = kindOf(at.object)
    if (kind === 'typedArray' && !seeksNumber) continue
    for (const member of membersOf(at.object, kind, takePrivateFields(at))) {
      yield
      const { value, unread } = member
      const key = terms.within === 'values' ? undefined : keyTextOf(member)
      const text = terms.within === 'keys' || unread ? undefined : textOf(value)
      const inKey =
        key !== undefined &&
        (key.length > windowLength ? yield* containsText(key, pattern) : pattern.test(key))
      const inText =
        text !== undefined &&
        (text.length > windowLength ? yield* containsText(text, pattern) : pattern.test(text))
      if (inKey || inText) {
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
