import type { Part } from '../../../../shared/contract/links'
import { refusal } from '../../../../shared/links/refusal'
import { defineProperty, getOwnPropertyDescriptor } from '../../values/intrinsics'
import type { Callable } from './wrapper'

/** A property through which callers reach a function. */
export interface Slot {
  holder: object
  key: string | symbol
  part: Part
}

export function isSameSlot(a: Slot, b: Slot): boolean {
  return a.holder === b.holder && a.key === b.key && a.part === b.part
}

function contentOf({ holder, key, part }: Slot): unknown {
  return getOwnPropertyDescriptor(holder, key)?.[part]
}

export function isReplaceable({ holder, key, part }: Slot): boolean {
  const descriptor = getOwnPropertyDescriptor(holder, key)
  return descriptor?.configurable === true || (part === 'value' && descriptor?.writable === true)
}

export function checkReplaceable(slot: Slot): void {
  if (isReplaceable(slot)) return
  const reason = Object.isFrozen(slot.holder)
    ? 'the object that holds it is frozen'
    : 'its slot is read-only for good'
  throw refusal(`Cannot link '${String(slot.key)}': ${reason}`)
}

/** Does nothing when the program has put something else there meanwhile. */
export function swap(slot: Slot, from: Callable, to: Callable): boolean {
  return contentOf(slot) === from && defineProperty(slot.holder, slot.key, { [slot.part]: to })
}
