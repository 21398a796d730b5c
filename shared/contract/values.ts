import { z } from 'zod'
import { valueLimits } from '../values/limits'
import { packedPageSchema } from '../values/packed-page-schema'
import { ownerSchema, slotKeySchema, valueRefSchema, valueSchema } from '../values/schemas'
import type { Owner, Page, SlotKey, Value } from '../values/value'
import { agentCall, command } from './define'

const pageRange = z.object({
  owner: ownerSchema,
  offset: z.number().int().nonnegative(),
  count: z.number().int().nonnegative().max(valueLimits.pageRows),
  /** Also list the methods of the object's classes. Their accessors are always listed. */
  methods: z.boolean().optional(),
  /** List a huge object's keys again. */
  relist: z.boolean().optional(),
})
export type PageRange = z.infer<typeof pageRange>

const readingSchema = z.object({ threw: z.boolean(), value: valueSchema })
/** What a getter gave, or what it threw. */
export type Reading = z.infer<typeof readingSchema>

const ownedRef = z.object({ ref: valueRefSchema, owner: ownerSchema })

export const valueCommands = {
  /** Fresh previews and tags; `null` for a value that was collected or whose target has ended. */
  'values.describe': command<(Value | null)[]>()(
    z.object({ refs: z.array(valueRefSchema).max(valueLimits.pageRows), owner: ownerSchema }),
  ),
  'values.page': command<Page>()(pageRange.extend({ ref: valueRefSchema })),
  /** Runs a getter, under the time limit. The owner holds what it gives. */
  'values.runGetter': command<Reading>()(ownedRef.extend({ slot: slotKeySchema })),
  /** Keeps a value alive until its owner is released. A value that is only shown is held weakly. */
  'values.hold': command<Value>()(ownedRef),
  /** Lets go of all that an owner holds, in every target. */
  'values.release': command()(z.object({ owner: ownerSchema })),
}

export interface ValueEvents {
  /** Values of this target, or their tags, may have changed: views read again what they show. */
  'values.stale': { target: string }
}

export const valueAgentCalls = {
  'values.describe': agentCall<{ handles: string[]; owner: Owner }>()(z.array(valueSchema.nullable())),
  'values.page': agentCall<PageRange & { handle: string }>()(packedPageSchema),
  'values.runGetter': agentCall<{ handle: string; slot: SlotKey; owner: Owner }>()(readingSchema),
  'values.hold': agentCall<{ handle: string; owner: Owner }>()(valueSchema),
  'values.release': agentCall<{ owner: Owner }>()(z.void()),
}
