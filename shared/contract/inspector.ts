import { z } from 'zod'
import {
  changeSchema,
  type Edit,
  type EvaluatedChange,
  type MethodScope,
  methodScopeSchema,
  type RowAddress,
  rowAddressSchema,
} from '../inspector/changes'
import { arrangementSchema, type Hit, type Job, searchTermsSchema, sliceSchema } from '../inspector/jobs'
import { type Answer, answerSchema, type Plot, type Query, querySchema } from '../inspector/queries'
import { valueLimits } from '../values/limits'
import { slotKeySchema, valueRefSchema, valueSchema } from '../values/schemas'
import type { Owner, Value } from '../values/value'
import type { Place } from './debugger'
import { agentCall, agentQuestion, command } from './define'

/** How a value was reached: the names on the way, and the code that reads it, where there is such code. */
const valuePathSchema = z.object({ names: z.array(z.string()), code: z.string().optional() })
export type ValuePath = z.infer<typeof valuePathSchema>

/** One inspector window. */
export interface Inspection {
  /** Also the owner of all that the window holds. */
  id: Owner
  value: Value
  path: ValuePath
  edits: Edit[]
}

export interface Copy {
  text: string
  /** What the format could not hold as it is. */
  notes: string[]
}

export interface FunctionSource {
  source: string
  /** Missing for a function that is built in, bound, or made from a string. */
  place?: Place
  whyNoPlace?: string
}

export interface MethodToEdit extends FunctionSource {
  /** The class that the method comes from, if it is not the object's own. */
  className?: string
  /** Whether the object is itself a class or a prototype, so that an edit reaches all instances. */
  shared: boolean
}

export interface SourceDifference {
  path: string
  hunks: { firstLine: number; lines: string[] }[]
}

const text = z.string().max(valueLimits.textLength)
const code = z.string().max(1_000_000)
const inWindow = z.object({ id: z.string().max(200) })
/** `handle` is the inspected value, or one that the window shows inside it. */
const onValue = inWindow.extend({ handle: text })
/** `half` picks an accessor's getter or setter. */
const onMethod = onValue.extend({ slot: slotKeySchema, half: z.enum(['get', 'set']).optional() })
export type MethodAddress = z.infer<typeof onMethod>
const onWatch = inWindow.extend({ watch: z.number().int() })
const onEdit = inWindow.extend({ edit: z.number().int() })
/** The caller names a job in order to follow its progress and to cancel it. */
const asJob = { job: z.string().max(200).optional() }

export const inspectorCommands = {
  /** Opens an inspector window, which holds the value until it closes. */
  'inspector.open': command<Inspection>()(
    z.object({ ref: valueRefSchema, path: valuePathSchema.optional() }),
  ),
  'inspector.list': command<Inspection[]>()(z.object({})),
  'inspector.close': command()(inWindow),

  'inspector.ask': command<Answer>()(inWindow.extend({ query: querySchema })),
  /** Answers now, and with an `inspector.answered` event whenever the answer changes. */
  'inspector.watch': command<Answer>()(onWatch.extend({ query: querySchema })),
  'inspector.unwatch': command()(onWatch),
  'inspector.source': command<FunctionSource>()(onValue),
  /** Runs a view that the value's class offers, under the time limit. */
  'inspector.runView': command<Value>()(inWindow.extend({ title: text })),

  'inspector.copy': command<Copy>()(
    z.object({ ref: valueRefSchema, format: z.enum(['json', 'exactJson', 'literal']), ...asJob }),
  ),
  'inspector.search': command<{ hits: Hit[]; notes: string[]; searched: number }>()(
    inWindow.extend({ ...searchTermsSchema.shape, ...asJob }),
  ),
  /** Sorts and filters a table inside the target. */
  'inspector.arrange': command()(onValue.extend({ ...arrangementSchema.shape, ...asJob })),
  /** Writes a table, as it is arranged, to a CSV file. */
  'inspector.exportTable': command<{ records: number }>()(
    onValue.extend({ path: z.string().min(1), ...asJob }),
  ),
  'inspector.plot': command<Plot>()(onValue.extend(asJob)),
  /** The job rejects with `CancelledError`. */
  'inspector.cancel': command()(z.object({ job: z.string() })),

  'inspector.edit': command()(onValue.extend({ change: changeSchema })),
  /** The expression that editing a row starts from. Evaluated, it gives the row's value. */
  'inspector.expression': command<string>()(
    onValue.extend({ row: rowAddressSchema, part: z.enum(['key', 'value']) }),
  ),
  'inspector.method': command<MethodToEdit>()(onMethod),
  'inspector.editMethod': command<Edit>()(onMethod.extend({ source: code, scope: methodScopeSchema })),
  /** Undoes an edit and those after it. */
  'inspector.undo': command()(onEdit),
  /** What writing a method edit would change in its file. Rejects, with the reason, if it cannot be written. */
  'inspector.difference': command<SourceDifference>()(onEdit),
  'inspector.writeSource': command()(onEdit),
}

export interface InspectorEvents {
  'inspector.changed': Inspection[]
  'inspector.answered': { id: string; watch: number; answer: Answer }
  'inspector.progress': { job: string; progress: number; hits: Hit[] }
}

interface OnObject {
  owner: Owner
  handle: string
}
type MethodSlot = Pick<MethodAddress, 'slot' | 'half'>
type Recorded = OnObject & { edit: number }

export const inspectorAgentCalls = {
  'inspector.ask': agentCall<{ owner: Owner; query: Query }>()(answerSchema),
  'inspector.watch': agentCall<{ owner: Owner; watch: number; query: Query; rests: boolean }>()(answerSchema),
  /** While it rests, the agent looks only after a call or an evaluation. */
  'inspector.rest': agentCall<{ rests: boolean }>()(z.void()),
  'inspector.unwatch': agentCall<{ owner: Owner; watch: number }>()(z.void()),
  'inspector.runView': agentCall<OnObject & { title: string }>()(valueSchema),

  /** The first slice brings the job along. */
  'inspector.slice': agentCall<{ id: number; job?: Job }>()(sliceSchema),
  'inspector.abandon': agentCall<{ id: number }>()(z.void()),

  /** Gives the edit's label. */
  'inspector.edit': agentCall<Recorded & { change: EvaluatedChange }>()(text),
  'inspector.expression': agentCall<OnObject & { row: RowAddress; part: 'key' | 'value' }>()(code),
  'inspector.method': agentCall<OnObject & MethodSlot>()(
    z.object({ name: text, method: text, home: text, className: text.optional(), shared: z.boolean() }),
  ),
  'inspector.install': agentCall<Recorded & MethodSlot & { method: string; scope: MethodScope }>()(z.void()),
  'inspector.undo': agentCall<{ owner: Owner; edit: number }>()(z.void()),
}

export const inspectorAgentEvents = {
  'inspector.answered': z.object({ owner: text, watch: z.number(), answer: answerSchema }),
  /** A declaration in an object's context is about to add or replace a slot. Such edits count down from -1. */
  'inspector.declared': z.object({
    owner: text,
    handle: text,
    edit: z.number().int().negative(),
    name: text,
  }),
  /** Code asked for a window. `owner` holds the value until the window does. */
  'inspector.requested': z.object({ owner: text, handle: text, path: valuePathSchema.optional() }),
}

export const inspectorAgentQuestions = {
  /** Which of a closure's variables its script assigns to. */
  'inspector.assignedAmong': agentQuestion<string[]>()(
    z.object({ scriptId: text, names: z.array(z.string()).max(10_000) }),
  ),
}
