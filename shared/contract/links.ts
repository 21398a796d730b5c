import { z } from 'zod'
import { linkLimits } from '../links/limits'
import { type FunctionOutline, nodeKinds } from '../links/outline'
import type { Reification } from '../links/reifications'
import { ownerSchema, slotKeySchema, targetIdSchema, valueRefSchema, valueSchema } from '../values/schemas'
import type { Owner, SlotKey } from '../values/value'
import { agentCall, agentQuestion, command } from './define'

const id = z.string().min(1).max(300)
const handle = z.string().max(100)
const text = z.string().max(10_000)
const count = z.number().int().nonnegative()
const ordinal = z.number().int().positive()

const rangeSchema = z.object({
  file: text,
  line: ordinal,
  column: ordinal,
  endLine: ordinal,
  endColumn: ordinal,
})

const actionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal(['count', 'log', 'pause', 'history']) }),
  z.object({
    kind: z.literal('collect'),
    chest: z.string().max(1000).regex(/\S/, 'A chest needs a name'),
    what: z.enum(['value', 'arguments', 'object']).default('value'),
    limit: ordinal.max(linkLimits.collected).default(linkLimits.collectedByDefault),
  }),
])
export type LinkAction = z.output<typeof actionSchema>

/** A node as it is picked in the editor. Its text finds it again after the file has changed. */
const pickSchema = z.object({
  kind: z.enum(nodeKinds),
  range: rangeSchema,
  source: z.string().max(1000),
  /** The function that it is in: `Cart.total`. */
  within: text,
})
export type NodePick = z.infer<typeof pickSchema>

const behaviourSchema = z.object({ action: actionSchema, condition: text.optional() })

export const sourceLinkSchema = behaviourSchema.extend({ id, pick: pickSchema, enabled: z.boolean() })
/** A link made in the editor. It is installed in every target that loads its file. */
export type SourceLink = z.infer<typeof sourceLinkSchema>

const watchedSchema = z.discriminatedUnion('on', [
  z.object({ on: z.literal(['write', 'read']), slot: slotKeySchema }),
  z.object({ on: z.literal('call'), slot: slotKeySchema, wholeClass: z.boolean().optional() }),
  /** Additions to and removals from a Map or a Set. */
  z.object({ on: z.literal('change') }),
])
export type Watched = z.infer<typeof watchedSchema>

const reportSchema = z.object({
  id,
  kind: z.enum(['link', 'watch', 'history']),
  /** What it is on: `Cart.total`. */
  title: text,
  /** What it does: `collect into totals`. */
  detail: text,
  enabled: z.boolean(),
  /** It waits for its function to be compiled, which cannot be done while the program is paused. */
  pending: z.boolean(),
  hits: count,
  /** Why it is off. */
  problem: text.optional(),
  /** Callers that it cannot see. */
  notes: z.array(text).max(20),
  ranges: z.array(rangeSchema).max(linkLimits.markedNodes),
})
export type LinkReport = z.infer<typeof reportSchema>

/** A link from the editor has no target, and is `waiting` until some target has its code. */
export type LinkEntry = LinkReport & { target?: string; waiting: boolean }

const writeSchema = z.object({
  number: count,
  time: z.number(),
  oldValue: valueSchema,
  newValue: valueSchema,
  change: text,
  by: z.object({ name: text, url: text, line: ordinal, column: ordinal }).optional(),
})
export type Write = Omit<z.infer<typeof writeSchema>, 'by'> & {
  by?: { name: string; file: string; line: number; column?: number }
}

export const linkCommands = {
  'links.list': command<LinkEntry[]>()(z.object({})),
  /** The nodes around a place in a source, innermost first. */
  'links.nodesAt': command<NodePick[]>()(
    z.object({ target: targetIdSchema, file: text, line: ordinal, column: ordinal }),
  ),
  'links.addInSource': command<LinkEntry>()(
    behaviourSchema.extend({ target: targetIdSchema, pick: pickSchema }),
  ),
  'links.addOnObject': command<LinkEntry>()(
    behaviourSchema.extend({ ref: valueRefSchema, watched: watchedSchema, label: text.optional() }),
  ),
  /** Playground code for a link of one's own. It binds the variable that the code starts from. */
  'links.draft': command<string>()(
    z.union([
      z.object({ target: targetIdSchema, pick: pickSchema }),
      z.object({ ref: valueRefSchema, slot: slotKeySchema }),
    ]),
  ),
  'links.setEnabled': command()(z.object({ id, enabled: z.boolean() })),
  'links.remove': command()(z.object({ id })),
  /** Newest first. */
  'links.history': command<{ total: number; writes: Write[] }>()(
    z.object({
      id,
      owner: ownerSchema,
      offset: count.default(0),
      count: count.max(linkLimits.historyLength).default(100),
    }),
  ),
}

export interface LinkEvents {
  'links.changed': LinkEntry[]
  'links.hits': [id: string, hits: number][]
}

/** A condition from the window. It is a function of the reifications that it uses. */
export type Condition = { text: string; uses: Reification[] } & ({ inline: string } | { handle: string })

export interface WindowLink {
  id: string
  enabled: boolean
  /** `evaluate` serves a collect point, which the debugger lists itself. */
  action: LinkAction | { kind: 'evaluate'; code: string }
  condition?: Condition
}

/** Which function of a slot. */
export type Part = 'value' | 'get' | 'set'

/** A `#private` member of a class. A field has no function. */
export interface PrivateMember {
  name: string
  part: Part
  handle?: string
  static: boolean
  /** Whether a constructor or an initialiser uses it. Those cannot be compiled again. */
  usedOutsideMethods: boolean
}

const sitePlanSchema = z.object({
  node: count,
  instead: z.boolean(),
  variables: z.boolean(),
  expressions: z.record(z.string(), z.string().max(1_000_000)),
})
const workSchema = z.object({
  plan: z
    .object({ sites: z.array(sitePlanSchema).max(100_000), privateNames: z.array(text).max(1000) })
    .optional(),
  /** What the function's variable must hold. */
  bind: z.enum(['wrapper', 'original']).optional(),
})
export type Work = z.infer<typeof workSchema>

const holderSchema = z.object({ handle, key: text })

export const linkAgentCalls = {
  /** The functions in an array that have each of these texts, and what holds them. */
  'links.functionsAmong': agentCall<{ among: string; texts: string[]; owner: Owner }>()(
    z.array(z.array(handle).max(1000)),
  ),
  /** Slots that hold a function: of the objects in an array, of their prototypes, and of modules' exports. */
  'links.holdersOf': agentCall<{ handle: string; among: string; key?: string; owner: Owner }>()(
    z.array(holderSchema).max(100),
  ),
  /** The class to describe before a `#private` slot of an object can be used, if it is not known yet. */
  'links.unknownClass': agentCall<{ handle: string; name: string; owner: Owner }>()(handle.nullable()),
  'links.learnClass': agentCall<{ handle: string; members: PrivateMember[] }>()(z.void()),
  /** The function in a slot, or the function itself, seen through any wrapper. */
  'links.functionIn': agentCall<{ handle: string; slot?: SlotKey; owner: Owner }>()(handle),
  /** The getter or the setter that a slot is read or written by, if it is no field. */
  'links.accessorIn': agentCall<{ handle: string; slot: SlotKey; on: 'read' | 'write'; owner: Owner }>()(
    handle.nullable(),
  ),
  'links.learnFunction': agentCall<{ handle: string; outline: FunctionOutline }>()(z.void()),
  /** With no holder, the function is reached through its variable alone. */
  'links.addOnNode': agentCall<{
    link: WindowLink
    handle: string
    node: number
    holders: z.infer<typeof holderSchema>[]
    /** For a `#private` method, whose class has been described. */
    member?: { name: string; part: Part }
    title: string
    notes: string[]
  }>()(z.void()),
  'links.addOnObject': agentCall<{ link: WindowLink; handle: string; watched: Watched; label?: string }>()(
    z.void(),
  ),
  'links.setEnabled': agentCall<{ id: string; enabled: boolean }>()(z.void()),
  'links.remove': agentCall<{ id: string }>()(z.void()),
  'links.removeAll': agentCall<void>()(z.void()),
  'links.history': agentCall<{ id: string; owner: Owner; offset: number; count: number }>()(
    z.object({ total: count, writes: z.array(writeSchema).max(linkLimits.historyLength) }),
  ),

  /** What is to be done now for a function that asked to be compiled. */
  'links.work': agentCall<{ handle: string }>()(workSchema),
  'links.finishWork': agentCall<
    { handle: string } & ({ probe: number; done: Work; unbindable?: string } | { failure: string })
  >()(z.void()),
  /** Gives the probe's number. */
  'links.prepareProbe': agentCall<{ handle: string; parameters: number; home?: string }>()(count),
  /** These probes may run now, and no others. */
  'links.armProbes': agentCall<{ probes: number[] }>()(z.void()),
  /** The function that was compiled in a probe's frame. */
  'links.madeBy': agentCall<{ probe: number; owner: Owner }>()(valueSchema),
  /** Says whether Node has taken the source map in these comments, for the program's stack traces. */
  'links.registerMap': agentCall<{ comments: string }>()(z.boolean()),
  'links.dropProbe': agentCall<{ probe: number }>()(z.void()),
}

export const linkAgentEvents = {
  /** A probe did not stop in its function. */
  'links.probeMissed': z.object({ probe: count }),
  'links.report': z.object({
    changed: z.array(reportSchema).max(linkLimits.listedLinks),
    removed: z.array(id).max(linkLimits.listedLinks),
    hits: z.array(z.tuple([id, count])).max(linkLimits.listedLinks),
    lines: z.array(text).max(linkLimits.logLinesPerReport + 1),
  }),
}

/** Each is answered by calls, since a promise does not settle while the program is paused. */
export const linkAgentQuestions = {
  'links.describeFunction': agentQuestion()(z.object({ handle })),
  'links.describeClass': agentQuestion()(z.object({ handle })),
  'links.compile': agentQuestion()(z.object({ handle })),
}
