import { types } from 'node:util'
import { hiddenSeemsChanged } from './hidden-changes'
import { withHiddenProperties } from './hidden-properties'
import { functionSource, isObject, isProxy } from './intrinsics'
import { classNameOf, ownValue } from './properties'
import { isReadingQuietly } from './quiet-reading'

export interface InternalSlot {
  /** In double brackets: `[[Target]]`. */
  name: string
  value: unknown
}

export type PromiseState = { state: 'pending' } | { state: 'fulfilled' | 'rejected'; value: unknown }

const shownAsTheyAre = new Set([
  '[[Target]]',
  '[[Handler]]',
  '[[TargetFunction]]',
  '[[BoundThis]]',
  '[[BoundArgs]]',
  '[[PrimitiveValue]]',
  '[[GeneratorState]]',
  '[[GeneratorFunction]]',
  '[[GeneratorReceiver]]',
  '[[WeakRefTarget]]',
  '[[Entries]]',
])

const settled = new WeakMap<object, PromiseState>()
/** Held weakly, since a copy of a closure's variables must not keep them alive. The view that shows it holds it. */
const lastRead = new WeakMap<object, WeakRef<InternalSlot[]>>()

const copies = new WeakSet<object>()

/** Whether this is V8's copy of a scope, of bound arguments or of weak entries, so that a write would go nowhere. */
export function isCopyByV8(object: object): boolean {
  return copies.has(object)
}

export function promiseStateOf(promise: object): PromiseState {
  const state =
    settled.get(promise) ??
    withHiddenProperties<PromiseState>(promise, ({ internalProperties = [] }, fetch) => {
      const state: unknown = internalProperties.find(({ name }) => name === '[[PromiseState]]')?.value?.value
      if (state !== 'fulfilled' && state !== 'rejected') return { state: 'pending' }
      return { state, value: fetch(internalProperties.filter(({ name }) => name === '[[PromiseResult]]'))[0] }
    })
  if (state.state !== 'pending') settled.set(promise, state)
  return state
}

function hidesSomething(object: object): boolean {
  if (isProxy(object)) return true
  if (typeof object === 'function') {
    // A bound function's source is the only native one without a name.
    const source = functionSource(object)
    return source === 'function () { [native code] }' || !source.endsWith('{ [native code] }')
  }
  const tests = [types.isWeakMap, types.isWeakSet, types.isBoxedPrimitive, types.isGeneratorObject]
  return tests.some((test) => test(object)) || classNameOf(object) === 'WeakRef'
}

function scopesIn(list: unknown): InternalSlot[] {
  const slots: InternalSlot[] = []
  for (let index = 0; isObject(list) && isObject(ownValue(list, `${index}`)); index++) {
    const scope = ownValue(list, `${index}`) as object
    const title = String(ownValue(scope, 'description'))
    if (title === 'Global') continue
    const repeats = slots.filter(({ name }) => name.startsWith(`[[${title}`)).length
    slots.push({
      name: `[[${title}${repeats > 0 ? ` ${repeats + 1}` : ''}]]`,
      value: { ...(ownValue(scope, 'object') as object) },
    })
  }
  return slots
}

/** A WeakMap's `{ key, value }` pairs, or a WeakSet's members. */
function entriesIn(list: unknown): unknown[] {
  return Array.from(list as { key?: unknown; value: unknown }[], (entry) =>
    'key' in entry ? { ...entry } : entry.value,
  )
}

function readAfresh(object: object): InternalSlot[] {
  return withHiddenProperties(object, ({ internalProperties = [] }, fetch) => {
    const wanted = internalProperties.filter(({ name }) => shownAsTheyAre.has(name) || name === '[[Scopes]]')
    const values = fetch(wanted)
    const slots = wanted.flatMap(({ name }, index) =>
      name === '[[Scopes]]'
        ? scopesIn(values[index])
        : [{ name, value: name === '[[Entries]]' ? entriesIn(values[index]) : values[index] }],
    )
    for (const { value } of slots.filter(isCopy)) if (isObject(value)) copies.add(value)
    return slots
  })
}

/** V8 makes a new copy of a scope or a list of entries each time. Filling the old copy keeps its identity. */
function isCopy({ name }: InternalSlot): boolean {
  return name === '[[Entries]]' || name === '[[BoundArgs]]' || !shownAsTheyAre.has(name)
}

function refill(earlier: InternalSlot[], fresh: InternalSlot[]): InternalSlot[] {
  for (const slot of fresh.filter(isCopy)) {
    const copy = earlier.find(({ name }) => name === slot.name)?.value
    if (!isObject(copy)) continue
    if (Array.isArray(copy)) copy.length = 0
    slot.value = Object.assign(copy, slot.value)
  }
  earlier.splice(0, earlier.length, ...fresh)
  return earlier
}

/** What the language hides: a proxy's parts, a promise's state, a closure's variables, a weak collection's entries. */
export function internalSlotsOf(object: object): InternalSlot[] {
  if (types.isPromise(object)) {
    const outcome = promiseStateOf(object)
    const state = { name: '[[PromiseState]]', value: outcome.state }
    return outcome.state === 'pending'
      ? [state]
      : [state, { name: '[[PromiseResult]]', value: outcome.value }]
  }
  if (!hidesSomething(object)) return []
  const earlier = lastRead.get(object)?.deref()
  if (earlier && isReadingQuietly() && (isProxy(object) || !hiddenSeemsChanged(object, earlier)))
    return earlier
  if (earlier) return refill(earlier, readAfresh(object))
  const slots = readAfresh(object)
  lastRead.set(object, new WeakRef(slots))
  return slots
}
