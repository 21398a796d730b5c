import { z } from 'zod'
import { valueLimits } from '../values/limits'
import { pageSchema, valueSchema } from '../values/schemas'
import { inspectorLimits } from './limits'

const count = z.number().int().nonnegative()
const name = z.string().max(valueLimits.textLength)
const range = { offset: count, count: count.max(valueLimits.pageRows) }
const span = (most: number) => ({ handle: name, offset: count, count: count.max(most) })
const partText = z.string().max(inspectorLimits.textPart + 4)

const rowRangeSchema = z.object({
  handle: name,
  ...range,
  /** Only the items, or only the other slots, with methods. Without it, rows are as in any tree. */
  part: z.enum(['items', 'slots']).optional(),
  relist: z.boolean().optional(),
})
export type RowRange = z.infer<typeof rowRangeSchema>

/** What a view asks about a value. The same question is asked once, or watched for a new answer. */
export const querySchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('summary'), handle: name }),
  z.object({ kind: z.literal('rows'), ranges: z.array(rowRangeSchema).max(200) }),
  z.object({ kind: z.literal('table'), handle: name, ...range }),
  z.object({ kind: z.literal('bytes'), ...span(inspectorLimits.pictureBytes) }),
  z.object({ kind: z.literal('text'), ...span(inspectorLimits.textPart) }),
  z.object({ kind: z.literal('errors'), handle: name }),
  z.object({ kind: z.literal('plot'), handle: name }),
])
export type Query = z.infer<typeof querySchema>

/** What decides which views a value has. */
const traitsSchema = z.object({
  items: count.optional(),
  bytes: count.optional(),
  records: z.boolean(),
  numbers: z.boolean(),
  picture: z.enum(['image/png', 'image/jpeg']).optional(),
  customViews: z.array(name).max(inspectorLimits.customViews),
  integrity: z.enum(['frozen', 'sealed', 'not extensible']).optional(),
})
export type Traits = z.infer<typeof traitsSchema>

const recordSchema = z.object({
  index: count,
  name,
  value: valueSchema,
  /** One for each column; `null` where the record has no such field. */
  cells: z.array(valueSchema.nullable()).max(inspectorLimits.tableColumns),
})
export type TableRecord = z.infer<typeof recordSchema>

const causeSchema = z.object({
  /** How it hangs on the error before it: `cause`, `errors[0]`. Empty for the first. */
  relation: name,
  value: valueSchema,
  /** Missing where reading it would run the program's code. */
  stack: partText.optional(),
})
export type Cause = z.infer<typeof causeSchema>

export const plotSchema = z.object({
  total: count,
  /** Items that are no finite number. */
  skipped: count,
  mean: z.number().nullable(),
  /** The least and the greatest number of each stretch of items; `null` where it has none. */
  points: z.array(z.tuple([z.number(), z.number()]).nullable()).max(inspectorLimits.plotPoints),
})
export type Plot = z.infer<typeof plotSchema>

export const answerSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('summary'), value: valueSchema, traits: traitsSchema }),
  z.object({ kind: z.literal('rows'), pages: z.array(pageSchema.nullable()).max(200) }),
  z.object({
    kind: z.literal('table'),
    columns: z.array(name).max(inspectorLimits.tableColumns),
    /** The records that pass the filter, and all of them. */
    total: count,
    unfiltered: count,
    offset: count,
    records: z.array(recordSchema).max(valueLimits.pageRows),
  }),
  z.object({
    kind: z.literal('bytes'),
    total: count,
    offset: count,
    base64: z.string().max(inspectorLimits.pictureBytes * 1.4),
  }),
  z.object({ kind: z.literal('text'), total: count, offset: count, text: partText }),
  z.object({ kind: z.literal('errors'), causes: z.array(causeSchema).max(inspectorLimits.causes) }),
  /** A long series has no plot here. It is drawn by a job. */
  z.object({ kind: z.literal('plot'), plot: plotSchema.optional() }),
  z.object({ kind: z.literal('failed'), message: name }),
])
export type Answer = z.infer<typeof answerSchema>
export type AnswerTo<Kind extends Query['kind']> = Extract<Answer, { kind: Kind }>
