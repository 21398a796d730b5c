import { z } from 'zod'
import { valueLimits } from './limits'
import {
  type Page,
  type Row,
  rowRoles,
  type SlotKey,
  type Token,
  tokenStyles,
  type Value,
  valueKinds,
} from './value'

const text = z.string().max(valueLimits.textLength)
export const countSchema = z.number().int().nonnegative()

export const targetIdSchema = z.string().min(1).max(100)
export const ownerSchema = z.string().min(1).max(200)
export const valueRefSchema = z.object({ target: targetIdSchema, handle: text })

export const mostTokens = 200
const styles = new Set<unknown>(tokenStyles)
const isToken = (token: unknown): boolean =>
  Array.isArray(token) &&
  token.length === 2 &&
  styles.has(token[0]) &&
  typeof token[1] === 'string' &&
  token[1].length <= valueLimits.textLength

/** Checked by hand: as a schema of tuples, it took half of a page's time. */
export const previewSchema = z.custom<Token[]>(
  (preview) => Array.isArray(preview) && preview.length <= mostTokens && preview.every(isToken),
  'Not a preview',
)

export const tagsSchema = z.array(z.object({ chest: z.string(), key: z.string() }))

export const valueSchema: z.ZodType<Value, Value> = valueRefSchema.extend({
  kind: z.enum(valueKinds),
  preview: previewSchema,
  expandable: z.boolean(),
  identity: countSchema.optional(),
  tags: tagsSchema.optional(),
})

export const slotKeySchema: z.ZodType<SlotKey, SlotKey> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal(['property', 'private', 'internal']), name: text }),
  z.object({ kind: z.literal('symbol'), handle: text }),
  z.object({ kind: z.literal('item'), index: countSchema }),
])

const rowSchema: z.ZodType<Row, Row> = z.object({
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
  total: countSchema,
  items: countSchema,
  rows: z.array(rowSchema).max(valueLimits.pageRows),
})
