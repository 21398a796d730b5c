import { createRequire } from 'node:module'
import { types } from 'node:util'
import { linkLimits } from '../../../../shared/links/limits'
import { functionSource, getOwnPropertyDescriptor, isArray, isObject, isProxy } from '../../values/intrinsics'
import { ownValue } from '../../values/properties'
import { type Functions, isClassText } from './functions'
import { isReplaceable, type Slot } from './slots'

const { getOwnPropertyNames } = Object

/** The functions that have each of the texts. */
export function functionsWithTexts(among: unknown[], texts: string[]): object[][] {
  const found = new Map(texts.map((text) => [text, [] as object[]]))
  for (const callable of among) {
    if (typeof callable !== 'function' || isProxy(callable)) continue
    const text = functionSource(callable)
    // V8's hidden functions that initialise a class's fields have the text of the whole class.
    if (!isClassText(text) || ownValue(callable, 'prototype')) found.get(text)?.push(callable)
  }
  return texts.map((text) => found.get(text) ?? [])
}

function* candidates(among: unknown[]): Generator<unknown> {
  for (const loaded of Object.values(createRequire(process.execPath).cache))
    yield loaded && ownValue(loaded, 'exports')
  for (const object of among) {
    yield object
    if (typeof object === 'function') yield ownValue(object, 'prototype')
  }
}

function keysToSearch(object: object): string[] {
  if (types.isArrayBufferView(object) || types.isStringObject(object) || types.isNativeError(object))
    return []
  if (isArray(object) && object.length > linkLimits.searchedSlots) return []
  const keys = getOwnPropertyNames(object)
  return keys.length > linkLimits.searchedSlots ? [] : keys
}

/** The slots that hold a function or its wrapper. With a key, only slots of that name. */
export function slotsHolding(functions: Functions, callable: object, among: unknown[], key?: string): Slot[] {
  const linked = functions.known(callable)
  const slots: Slot[] = []
  for (const holder of candidates(among)) {
    if (!isObject(holder) || isProxy(holder) || types.isModuleNamespaceObject(holder)) continue
    if (holder === among || holder === linked || holder === globalThis) continue
    for (const name of key === undefined ? keysToSearch(holder) : [key]) {
      const descriptor = getOwnPropertyDescriptor(holder, name)
      for (const part of descriptor ? (['value', 'get', 'set'] as const) : []) {
        if (descriptor?.[part] === undefined || functions.originalOf(descriptor[part]) !== callable) continue
        const slot = { holder, key: name, part }
        const isNew = !slots.some((other) => other.holder === holder && other.key === name)
        if (isNew && name !== 'constructor' && !isOurs(holder) && isReplaceable(slot)) slots.push(slot)
      }
    }
  }
  return slots
}

/** The agent's record of a handle holds its value too. */
function isOurs(holder: object): boolean {
  return ownValue(holder, 'weak') instanceof WeakRef
}
