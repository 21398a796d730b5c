import { z } from 'zod'
import { valueLimits } from './limits'
import { type Page, type Row, rowRoles, type SlotKey, tokenStyles, type Value, valueKinds } from './value'

const text = z.string().max(valueLimits.textLength)
const count = z.number().int().nonnegative()

export const targetIdSchema = z.string().min(1).max(100)
export const ownerSchema = z.string().min(1).max(200)
export const valueRefSchema = z.object({ target: targetIdSchema, handle: text })
export const previewSchema = z.array(z.tuple([z.enum(tokenStyles), text])).max(200)

export const valueSchema: z.ZodType<Value, Value> = valueRefSchema.extend({
  kind: z.enum(valueKinds),
  preview: previewSchema,
  expandable: z.boolean(),
  identity: count.optional(),
  tags: z.array(z.object({ chest: z.string(), key: z.string() })).optional(),
})

export const slotKeySchema: z.ZodType<SlotKey, SlotKey> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal(['property', 'private', 'internal']), name: text }),
  z.object({ kind: z.literal('symbol'), handle: text }),
  z.object({ kind: z.literal('item'), index: count }),
])

export const rowSchema: z.ZodType<Row, Row> = z.object({
  slot: slotKeySchema,
  name: text,
  role: z.enum(rowRoles),
  value: valueSchema.optional(),
  key: valueSchema.optional(),
  nonEnumerable: z.boolean().optional(),
  readOnly: z.boolean().optional(),
  inheritedFrom: text.optional(),
})

export const pageSchema: z.ZodType<Page, Page> = z.object({
  total: count,
  items: count,
  rows: z.array(rowSchema).max(valueLimits.pageRows),
})
