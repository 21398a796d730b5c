import type * as Public from '../../shared/chests/public-types'
import { processChests } from '../agent/chests/process-chests'
import { persisted } from '../agent/store/persisted'
import type { PersistedOptions, PersistedVariable } from '../agent/store/persisted/types'

export type {
  ChestEvent,
  ChestKey,
  ChestListener,
  ChestTable,
  PutOptions,
} from '../../shared/chests/public-types'
export type { AstNode } from '../agent/links/ast'
export type { MetaLinkDefinition, MetaLinkOptions } from '../agent/links/meta-link'
export { MetaLink } from '../agent/links/meta-link'
export type { MethodSlot, Mirror, Slot } from '../agent/mirrors'
export { inspect, reflect } from '../agent/mirrors'
export type { PersistedOptions, PersistedReference, PersistedVariable } from '../agent/store/persisted/types'

const shared = processChests()
shared.isImported = true
const { errors } = shared

export type Chest = Public.Chest
export const Chest: Public.ChestTable & {
  /** A variable whose value outlives the process. */
  persisted<Value>(name: Public.ChestKey, options: PersistedOptions<Value>): PersistedVariable<Value>
} = Object.assign(shared.Chest, { persisted })

export interface ChestKeyAlreadyInUseError extends Error {}
export const ChestKeyAlreadyInUseError: Public.ChestErrorClass<ChestKeyAlreadyInUseError> =
  errors.ChestKeyAlreadyInUseError

export interface ChestInvalidNameError extends Error {}
export const ChestInvalidNameError: Public.ChestErrorClass<ChestInvalidNameError> =
  errors.ChestInvalidNameError

export interface KeyNotFoundError extends Error {}
export const KeyNotFoundError: Public.ChestErrorClass<KeyNotFoundError> = errors.KeyNotFoundError

export interface ObjectNotInChestError extends KeyNotFoundError {}
export const ObjectNotInChestError: Public.ChestErrorClass<ObjectNotInChestError> =
  errors.ObjectNotInChestError
