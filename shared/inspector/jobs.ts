import { z } from 'zod'
import { valueLimits } from '../values/limits'
import { valueSchema } from '../values/schemas'
import type { Owner } from '../values/value'
import { inspectorLimits } from './limits'
import { plotSchema } from './queries'

const count = z.number().int().nonnegative()
const name = z.string().max(valueLimits.textLength)

export const arrangementSchema = z.object({
  /** With no column, by the records' own indices or keys. */
  sort: z.object({ column: name.optional(), descending: z.boolean() }).optional(),
  /** Words that a cell must contain, and comparisons such as `price > 20`. */
  filter: z.string().max(1000),
})
export type Arrangement = z.infer<typeof arrangementSchema>

export const searchTermsSchema = z.object({
  text: z.string().min(1).max(1000),
  within: z.enum(['both', 'keys', 'values']),
})
export type SearchTerms = z.infer<typeof searchTermsSchema>

/** Work on a whole value, which the agent does a slice at a time. */
export type Job = { handle: string } & (
  | { kind: 'json' | 'exactJson' | 'literal' | 'plot' }
  | { kind: 'csv'; owner: Owner }
  | ({ kind: 'search'; owner: Owner } & SearchTerms)
  | ({ kind: 'arrange'; owner: Owner } & Arrangement)
)

const accessSchema = z.tuple([z.string(), z.string()])

const hitSchema = z.object({
  /** The names on the way from the searched object. The middle of a very long path is left out. */
  names: z.array(name).max(100),
  /** What goes around the searched object's code to read the hit, where code can reach it. */
  access: accessSchema.optional(),
  holderAccess: accessSchema.optional(),
  matched: z.enum(['key', 'value']),
  value: valueSchema.optional(),
  /** The object that holds it. */
  holder: valueSchema,
})
export type Hit = z.infer<typeof hitSchema>

/** What a job made during one slice. */
export const sliceSchema = z.object({
  done: z.boolean(),
  /** Objects or items handled so far. */
  progress: count,
  text: z.string(),
  notes: z.array(name).max(50),
  hits: z.array(hitSchema).max(inspectorLimits.searchHits),
  plot: plotSchema.optional(),
})
export type Slice = z.infer<typeof sliceSchema>
