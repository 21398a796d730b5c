import { z } from 'zod'
import { playgroundLimits } from '../playground/limits'
import { ownerSchema, targetIdSchema, valueRefSchema, valueSchema } from '../values/schemas'
import { type Owner, type Value, valueKinds } from '../values/value'
import { agentCall, command } from './define'

export const contextSchema = z.union([
  /** In an object: `this` is the object, its slots are in scope, and a declaration adds a slot. */
  z.strictObject({ object: valueRefSchema }),
  /** On a frame (by default the selected one) while paused; else in the program's global scope. */
  z.strictObject({ target: targetIdSchema, frame: z.number().int().nonnegative().optional() }),
])
export type EvaluationContext = z.infer<typeof contextSchema>

export type Outcome =
  | { state: 'returned'; value: Value; notes: string[] }
  /** `line` and `column` count from 1, in the code as given. A syntax error or a time limit has no `value`. */
  | { state: 'threw'; message: string; value?: Value; line?: number; column?: number; notes: string[] }

/** A run that awaits is `pending`, and ends with a `playground.settled` event. */
export type RunResult = Outcome | { state: 'pending'; run: number; until: 'resume' | 'settled' }

const completionSchema = z.object({
  name: z.string(),
  origin: z.enum(['variable', 'binding', 'global', 'property', 'method', 'workbench', 'chest', 'key']),
  kind: z.enum(valueKinds).optional(),
})
export type Completion = z.infer<typeof completionSchema>

const bindingSchema = z.object({ name: z.string(), value: valueSchema, fromChest: z.boolean() })
/** `hidden` when a variable of the selected frame has the same name. */
export type Binding = z.infer<typeof bindingSchema> & { hidden: boolean }

const code = z.string().max(playgroundLimits.codeLength)
const evaluation = z.object({ context: contextSchema, code, owner: ownerSchema })

export const playgroundCommands = {
  /** Runs JavaScript or TypeScript. The owner holds the result. */
  'playground.run': command<RunResult>()(evaluation),
  /** As `run`, but waits for an `await`, and rejects when the code throws. */
  'playground.evaluate': command<Value>()(evaluation),
  /** Evaluates one expression with side effects forbidden, for hovers; `null` when that cannot be done. */
  'playground.peek': command<Value | null>()(evaluation),
  /** `code` is the text before the cursor. A completion replaces its last `replaces` characters. */
  'playground.complete': command<{ replaces: number; completions: Completion[] }>()(
    z.object({ context: contextSchema, code }),
  ),
  /** The range of the top-level statement at or before an offset; `null` when there is none. */
  'playground.statementAt': command<{ start: number; end: number } | null>()(
    z.object({ code, offset: z.number().int().nonnegative() }),
  ),
  'playground.bindings': command<Binding[]>()(z.object({ target: targetIdSchema })),
  'playground.bind': command()(z.object({ name: z.string(), ref: valueRefSchema, fromChest: z.boolean() })),
  'playground.unbind': command()(z.object({ target: targetIdSchema, names: z.array(z.string()) })),
}

export interface PlaygroundEvents {
  'playground.settled': { target: string; run: number; outcome: Outcome }
  'playground.bindingsChanged': { target: string }
}

/** What generated code tells the agent about the run that it belongs to. */
export interface RunSetup {
  run?: number
  owner?: Owner
  /** The handle of the object that the code runs in. */
  object?: string
  /** The file that `require` and `import` resolve from. */
  file?: string
  paused?: boolean
  onFrame?: boolean
  /** It runs on a copy of the frame's variables, with side effects forbidden. */
  onCopy?: boolean
  timeLimit?: number
  /** The agent may refuse to begin with `badMoment`, and is then asked again. */
  mayWait?: boolean
}

const reportBase = z.object({
  notes: z.array(z.string()),
  /** The frame's variables that the code assigned. */
  written: z.array(z.string()),
  /** Bindings that a plain assignment made. */
  created: z.array(z.string()),
  bindingsChanged: z.boolean(),
})
export const runReportSchema = z.discriminatedUnion('state', [
  reportBase.extend({ state: z.literal('returned'), value: valueSchema }),
  reportBase.extend({ state: z.literal('pending') }),
  reportBase.extend({
    state: z.literal('threw'),
    message: z.string(),
    value: valueSchema.optional(),
    /** The line of the top-level statement that was running. */
    statementLine: z.number(),
    /** The innermost place of this run in the error's stack, in the generated code. */
    generated: z.object({ line: z.number(), column: z.number() }).optional(),
  }),
])
export type RunReport = z.infer<typeof runReportSchema>

const completions = z.array(completionSchema).max(5000)

export const playgroundAgentCalls = {
  'playground.bindings': agentCall<{ owner: Owner }>()(z.array(bindingSchema)),
  'playground.bind': agentCall<{ name: string; handle: string; fromChest: boolean }>()(z.void()),
  'playground.unbind': agentCall<{ names: string[] }>()(z.void()),
  /** The start of a string. */
  'playground.text': agentCall<{ handle: string }>()(z.string()),
  /** Bindings, the workbench's names and globals. */
  'playground.names': agentCall<void>()(completions),
  /** The names of a value's slots that start like `prefix`. */
  'playground.members': agentCall<{ handle: string; prefix: string }>()(completions),
}

export const playgroundAgentEvents = {
  'playground.settled': z.object({ run: z.number(), report: runReportSchema }),
}
