import { z } from 'zod'
import { valueRefSchema } from '../values/schemas'
import { command } from './define'

const name = z.string().min(1)
const file = z.string().min(1).max(4096)

export interface Exported {
  /** What the format could not carry, one sentence each. */
  losses: string[]
}

export const storeCommands = {
  /** Writes a chest, or some of its entries. The file's extension chooses the format. */
  'store.export': command<Exported>()(z.object({ chest: name, keys: z.array(name).optional(), file })),
  'store.exportValue': command<Exported>()(z.object({ ref: valueRefSchema, file })),
  /** Reads a file into a new chest, or into the chest named. */
  'store.import': command<{ chest: string; keys: string[] }>()(z.object({ file, into: name.optional() })),
}

export type StoreEvents = Record<never, never>

export const storeAgentCalls = {}

export const storeAgentEvents = {}

export const storeAgentQuestions = {}
