import { z } from 'zod'
import { valueRefSchema } from '../values/schemas'
import { command } from './define'

/** How a value was reached: the names on the way, and the code that reads it, where there is such code. */
export const valuePathSchema = z.object({ names: z.array(z.string()), code: z.string().optional() })
export type ValuePath = z.infer<typeof valuePathSchema>

export interface Copy {
  text: string
  /** What the format could not hold as it is. */
  notes: string[]
}

export const inspectorCommands = {
  /** Opens an inspector window, which holds the value until it closes. */
  'inspector.open': command<{ id: string }>()(
    z.object({ ref: valueRefSchema, path: valuePathSchema.optional() }),
  ),
  'inspector.copy': command<Copy>()(z.object({ ref: valueRefSchema, format: z.enum(['json', 'literal']) })),
}

export type InspectorEvents = Record<never, never>

export const inspectorAgentCalls = {}

export const inspectorAgentEvents = {}

export const inspectorAgentQuestions = {}
