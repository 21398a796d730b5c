import process from 'node:process'
import * as errors from '../../../shared/chests/errors'
import type { ChestTable } from '../../../shared/chests/public-types'
import { makeFace } from '../../../shared/chests/replica/faces'
import { Replica } from '../../../shared/chests/replica/replica'
import { makeChestTable } from '../../../shared/chests/replica/table'
import { realGlobal } from '../values/own-session'

/** The library and the agent are two bundles. Whichever comes first makes the chests, and the other joins it. */
export interface ProcessChests {
  readonly replica: Replica
  readonly Chest: ChestTable
  /** The classes that this `Chest` throws. */
  readonly errors: typeof errors
  /** The program has the library, so its chests outlast a detach. */
  isImported: boolean
}

/** The number rises with any change to `Replica` that a bundle of another release could not follow. */
export const processChestsKey = Symbol.for('chest-workbench.chests.1')

export function processChests(): ProcessChests {
  const global = realGlobal() as { [processChestsKey]?: ProcessChests }
  const known = global[processChestsKey]
  if (known) return known
  const replica = new Replica({
    makeFace,
    salt: process.hrtime()[1],
    warn: (message) => process.emitWarning(message, 'ChestWarning'),
  })
  const value = { replica, Chest: makeChestTable(replica), errors, isImported: false }
  Reflect.defineProperty(global, processChestsKey, { value, configurable: true })
  return value
}
