import { attachedAgent } from '../core/presence'
import { isObject } from '../values/intrinsics'
import { Mirror } from './mirror'

export type { MethodSlot, Slot } from './slot'
export type { Mirror }

export function reflect(object: object): Mirror {
  if (isObject(object)) return new Mirror(object)
  throw new TypeError(
    `reflect takes an object or a function, not ${object === null ? 'null' : typeof object}.`,
  )
}

/** Opens an inspector window on a value, and returns the value. With no workbench attached it only returns it. */
export function inspect<Inspected>(value: Inspected): Inspected {
  const open = attachedAgent()?.exposed.openInspector as ((value: unknown) => void) | undefined
  open?.(value)
  return value
}
