import { WorkbenchError } from '../failure'

export class ChestKeyAlreadyInUseError extends WorkbenchError {
  /** `free` is a like name that is not taken. */
  constructor(message: string, free?: string) {
    super('ChestKeyAlreadyInUseError', message, free === undefined ? undefined : { free })
  }
}

export class ChestInvalidNameError extends WorkbenchError {
  constructor(message: string, free?: string) {
    super('ChestInvalidNameError', message, free === undefined ? undefined : { free })
  }
}

export class KeyNotFoundError extends WorkbenchError {
  constructor(message: string) {
    super('KeyNotFoundError', message)
  }
}

export class ObjectNotInChestError extends KeyNotFoundError {
  override name = 'ObjectNotInChestError'
}

/** A name as it stands in a message. */
export function quoted(name: string): string {
  return `'${name.length > 200 ? `${name.slice(0, 200)}…` : name}'`
}

export function nameTaken(name: string, free: string): ChestKeyAlreadyInUseError {
  return new ChestKeyAlreadyInUseError(`A chest named ${quoted(name)} already exists.`, free)
}

export function keyTaken(chest: string, key: string, free: string): ChestKeyAlreadyInUseError {
  return new ChestKeyAlreadyInUseError(
    `Chest ${quoted(chest)} already has another value under ${quoted(key)}.`,
    free,
  )
}

export function noSuchChest(name: string): KeyNotFoundError {
  return new KeyNotFoundError(`There is no chest named ${quoted(name)}.`)
}

export function missingKey(chest: string, key: string): string {
  return `Chest ${quoted(chest)} has no key ${quoted(key)}.`
}
