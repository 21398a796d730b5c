import type { Runtime } from 'node:inspector'
import { asOwnScript } from '../../../shared/own-scripts'
import { defineProperty, deleteProperty, getOwnPropertyDescriptor } from './intrinsics'
import { OwnSession, parcelName, realGlobal, withParcel } from './own-session'
import { ownValue } from './properties'

type Remote = Runtime.RemoteObject
export interface Described {
  name: string
  value?: Remote
}
interface Listing {
  result: (Described & { get?: Remote; set?: Remote; symbol?: Remote })[]
  internalProperties?: Described[]
  privateProperties?: Described[]
}

/** The session keeps one handle to this, so a value put here gets its handle with no script compiled. */
const tray: { value: unknown } = Object.create(null)
let trayId: string | undefined
const session = new OwnSession(() => {
  trayId = undefined
})

function list(objectId: string | undefined, handles: Remote[], withItems = false): Listing {
  const params = { objectId, ownProperties: true, nonIndexedPropertiesOnly: !withItems }
  const listing = session.post<Listing>('Runtime.getProperties', params) as Listing
  for (const { value, get, set, symbol } of listing.result) {
    for (const part of [value, get, set, symbol]) if (part) handles.push(part)
  }
  for (const { value } of [...(listing.internalProperties ?? []), ...(listing.privateProperties ?? [])]) {
    if (value) handles.push(value)
  }
  return listing
}

function refuseToFormat(): never {
  throw undefined
}

/** V8 reads the stack of each error that it describes. A formatter that throws leaves the stack unformatted. */
function withoutFormattingStacks<Result>(action: () => Result): Result {
  const errorClass = ownValue(realGlobal(), 'Error') as object
  const original = getOwnPropertyDescriptor(errorClass, 'prepareStackTrace')
  defineProperty(errorClass, 'prepareStackTrace', {
    value: refuseToFormat,
    configurable: true,
    writable: true,
  })
  try {
    return action()
  } finally {
    if (original) defineProperty(errorClass, 'prepareStackTrace', original)
    else deleteProperty(errorClass, 'prepareStackTrace')
  }
}

function fetchValues(properties: Described[]): unknown[] {
  const parcel: { values: unknown[] } = { values: [] }
  if (properties.length === 0) return parcel.values
  withParcel(parcel, () =>
    session.post('Runtime.callFunctionOn', {
      objectId: trayId,
      functionDeclaration: asOwnScript(`function(...values){${parcelName}.values=values}`, 'values'),
      arguments: properties.map(({ value }) => ({
        objectId: value?.objectId,
        unserializableValue: value?.unserializableValue,
        value: value?.value,
      })),
    }),
  )
  return parcel.values
}

/**
 * Asks V8 what the language hides about an object. `read` may turn the descriptions into real values with
 * `fetch`, which compiles a script.
 */
export function withHiddenProperties<Result>(
  object: object,
  read: (
    listing: Listing,
    fetch: (properties: Described[]) => unknown[],
    listPart: (part: Remote, withItems?: boolean) => Listing,
  ) => Result,
): Result {
  trayId ??= withParcel(tray, () =>
    session.post<{ result: Remote }>('Runtime.evaluate', { expression: asOwnScript(parcelName, 'tray') }),
  )?.result.objectId
  const handles: Remote[] = []
  const outer = tray.value
  tray.value = object
  try {
    const listing = withoutFormattingStacks(() =>
      list(list(trayId, handles).result[0]?.value?.objectId, handles),
    )
    return read(listing, fetchValues, (part, withItems) => list(part.objectId, handles, withItems))
  } finally {
    tray.value = outer
    for (const { objectId } of handles) if (objectId) session.post('Runtime.releaseObject', { objectId })
  }
}
