import { z } from 'zod'
import { slotKeySchema, valueRefSchema } from '../values/schemas'

const name = z.string().max(10_000)

/** A Map or a Set may have changed since it was shown, so its rows go by their key or member too. */
export const rowAddressSchema = z.object({ slot: slotKeySchema, name, member: name.optional() })
export type RowAddress = z.infer<typeof rowAddressSchema>

/** An expression, evaluated in the object, or a value that was dropped. */
const operand = z.union([
  z.strictObject({ code: z.string().max(999_000) }),
  z.strictObject({ ref: valueRefSchema }),
])
export type Operand = z.infer<typeof operand>

export const changeSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('set'), row: rowAddressSchema, value: operand }),
  z.object({ kind: z.literal('remove'), row: rowAddressSchema }),
  z.object({ kind: z.literal('rename'), row: rowAddressSchema, name }),
  z.object({ kind: z.literal('rekey'), row: rowAddressSchema, key: operand }),
  z.object({ kind: z.literal('addSlot'), name, value: operand }),
  /** At the end of an array, a Set or, with a key, a Map. */
  z.object({ kind: z.literal('addItem'), key: operand.optional(), value: operand }),
])
export type Change = z.infer<typeof changeSchema>

type Evaluated<Each> = { [Key in keyof Each]: Key extends 'key' | 'value' ? string : Each[Key] }
/** A change whose operands are handles. */
export type EvaluatedChange = Evaluated<Change>

export const methodScopeSchema = z.enum(['object', 'class'])
export type MethodScope = z.infer<typeof methodScopeSchema>

export type EditState =
  | { state: 'applied' }
  /** A method cannot be compiled while the program is paused. */
  | { state: 'pending' }
  | { state: 'failed'; reason: string }

export type Edit = EditState & {
  id: number
  /** `status = 'paid'`, `removed note`. */
  label: string
  /** Only a method edit has one. */
  source?: 'unwritten' | 'written'
}
