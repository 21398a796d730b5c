import { asOwnScript } from '../../../shared/own-scripts'
import { withHiddenProperties } from './hidden-properties'
import { OwnSession, parcelName, withParcel } from './own-session'
import { type PrivateName, type PrivateSlot, privateNamesOf } from './private-names'
import { recalled } from './quiet-reading'

const session = new OwnSession()
const privateName = /^#[\p{ID_Start}$_][\p{ID_Continue}$]*$/u

/** V8 lets a REPL script name any private member, but only at its top level: no block, no function. */
function runAtTopLevel(code: string, parcel: { done?: true; [part: string]: unknown }): boolean {
  const expression = asOwnScript(`${code.replaceAll('@', parcelName)};${parcelName}.done=true`, 'private')
  withParcel(parcel, () => session.startRepl(expression, { disableBreaks: true }))
  // The reply needs a microtask. Left open, the session would describe an error, which formats its stack.
  session.close()
  return parcel.done === true
}

function read(object: unknown, names: string[]): unknown[] | undefined {
  const parcel = { object, values: undefined }
  runAtTopLevel(`@.values=[${names.map((name) => `@.object.${name}`).join()}]`, parcel)
  return parcel.values
}

function checked(name: string): string {
  if (!privateName.test(name)) throw new TypeError(`${name} is not a private name`)
  return name
}

/** Reads one private member. For an accessor, this runs it. */
export function readPrivate(object: unknown, name: string): unknown {
  const values = read(object, [checked(name)])
  if (!values)
    throw new TypeError(
      `Cannot read ${name}: the object has no single member of that name, or its getter threw`,
    )
  return values[0]
}

export function writePrivate(object: unknown, name: string, value: unknown): void {
  if (!runAtTopLevel(`@.object.${checked(name)}=@.value`, { object, value })) {
    throw new TypeError(
      `Cannot write ${name}: the object has no single writable member of that name, or its setter threw`,
    )
  }
}

/** One private field of many objects, with one script. `undefined` when any of them lacks it. */
export function readPrivateOfAll(objects: object[], name: string): unknown[] | undefined {
  const parcel = { objects, values: [], index: 0 }
  const code = `for(;@.index<@.objects.length;@.index++)@.values[@.index]=@.objects[@.index].${checked(name)}`
  return runAtTopLevel(code, parcel) ? parcel.values : undefined
}

/** When a class and its superclass use one name, only V8's own listing tells the two apart. */
function listedByV8(object: object): PrivateSlot[] {
  return withHiddenProperties(object, ({ privateProperties = [] }, fetch) => {
    const values = fetch(privateProperties)
    return privateProperties.map(({ name, value }, index) =>
      value ? { name, kind: 'field', value: values[index] } : { name, kind: 'accessor' },
    )
  })
}

function readSlots(object: object, declared: PrivateName[]): PrivateSlot[] {
  const readable = declared.filter(({ kind }) => kind !== 'accessor')
  const names = readable.map(({ name }) => name)
  const together = names.length > 0 ? read(object, names) : []
  const present = readable.flatMap((slot, index) => {
    const alone = together ? [together[index]] : read(object, [slot.name])
    return alone ? [{ ...slot, value: alone[0] }] : []
  })
  const isInstance = present.length > 0 || readable.length === 0
  return isInstance ? [...present, ...declared.filter(({ kind }) => kind === 'accessor')] : []
}

/** An object's private members, at a cost that does not depend on its size, and none if it has none. */
export function privateSlotsOf(object: object): PrivateSlot[] {
  const declared = privateNamesOf(object)
  if (declared.length === 0) return []
  const ambiguous = new Set(declared.map(({ name }) => name)).size < declared.length
  return ambiguous ? listedByV8(object) : recalled(object, () => readSlots(object, declared))
}
