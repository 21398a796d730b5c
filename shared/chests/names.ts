import { ChestInvalidNameError, quoted } from './errors'
import { chestLimits } from './limits'

function faultOf(given: unknown): string | undefined {
  if (typeof given === 'number') return undefined
  if (typeof given !== 'string')
    return `must be a string or a number, not ${given === null ? 'null' : typeof given}`
  if (given.length > chestLimits.nameLength) return `cannot be over ${chestLimits.nameLength} characters long`
  return given.trim() === '' ? 'cannot be blank' : undefined
}

export function checkedName(given: unknown, free?: () => string): string {
  const fault = faultOf(given)
  if (fault) throw new ChestInvalidNameError(`The name of a chest ${fault}.`, free?.())
  return `${given}`
}

export function checkedKey(given: unknown, chest: string, free?: () => string): string {
  const fault = faultOf(given)
  if (fault) throw new ChestInvalidNameError(`A key in chest ${quoted(chest)} ${fault}.`, free?.())
  return `${given}`
}

interface Taken {
  has(name: string): boolean
}

/** The first free name of `prefix` and a number above `after`. */
export function numbered(prefix: string, after: number, taken: Taken): { name: string; number: number } {
  let number = after + 1
  while (taken.has(`${prefix}${number}`)) number++
  return { name: `${prefix}${number}`, number }
}

/** `order`, or else `order_2`, `order_3`, … */
export function freeName(wanted: string, taken: Taken): string {
  return taken.has(wanted) ? numbered(`${wanted}_`, 1, taken).name : wanted
}

export function chestPrefix(weak: boolean): string {
  return weak ? 'WChest_' : 'Chest_'
}

/** Gives ids that no other process or run gives, also where a test has frozen `Math.random`, if `salt` differs. */
export function idSource(salt = 0): () => string {
  const prefix = `${Math.floor(Math.random() * 36 ** 8).toString(36)}${salt.toString(36)}-`
  let count = 0
  return () => prefix + (++count).toString(36)
}
