import { z } from 'zod'
import { pageSchema, targetIdSchema, valueSchema } from '../values/schemas'
import type { Owner, Page, Value } from '../values/value'
import { agentCall, command } from './define'

const fileSchema = z.string().min(1).max(8192)
const lineSchema = z.number().int().positive().max(100_000_000)
const codeSchema = z.string().max(100_000)
const indexSchema = z.number().int().nonnegative()

export const placeSchema = z.object({ file: fileSchema, line: lineSchema, column: lineSchema.optional() })
/** In an original source. `file` is an absolute path, or a URL such as `node:fs`. Both numbers count from 1. */
export type Place = z.infer<typeof placeSchema>

export interface Source {
  file: string
  text: string
  library: boolean
  /** Why this is not the text that one would expect, such as a broken source map. */
  notice?: string
}

export interface SourceEntry {
  file: string
  /** Relative to its project, where it is in one. */
  label: string
  loaded: boolean
  library: boolean
}

const actionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('pause') }),
  /** Expressions in the message stand in braces. */
  z.object({ kind: z.literal('log'), message: codeSchema.min(1) }),
  z.object({
    kind: z.literal('collect'),
    expression: codeSchema.min(1),
    chest: z.string().max(1000).regex(/\S/, 'A chest needs a name'),
    limit: z.number().int().positive().max(100_000),
  }),
])
export type BreakpointAction = z.infer<typeof actionSchema>

/** A line has one breakpoint, which holds for every target. */
export const breakpointSettingsSchema = z.object({
  file: fileSchema,
  line: lineSchema,
  enabled: z.boolean().default(true),
  condition: codeSchema.optional(),
  action: actionSchema.default({ kind: 'pause' }),
})
export type BreakpointSettings = z.output<typeof breakpointSettingsSchema>

export interface Breakpoint extends BreakpointSettings {
  id: string
  /** The targets that have its code, with the line where it really is. */
  bound: { target: string; line: number }[]
  /** In some target its method has been edited, so that only code that holds the old function gets there. */
  replaced?: boolean
  hits: number
  /** What its condition or expression threw. */
  problem?: string
}

export const debuggerOptionsSchema = z.object({
  exceptions: z.enum(['none', 'uncaught', 'caught', 'all']),
  asyncStacks: z.boolean(),
  skipLibraries: z.boolean(),
  watches: z.array(codeSchema).max(200),
  /** Folders whose files can be opened, besides the targets' working folders. */
  folders: z.array(fileSchema).max(20),
})
export type DebuggerOptions = z.infer<typeof debuggerOptionsSchema>

export interface StackEntry extends Required<Place> {
  name: string
  library: boolean
}

export interface Frame extends StackEntry {
  /** The line of the same file on which its function starts. */
  firstLine: number
  /** Innermost first: `Local`, `Closure (handle)`, `Imports`, `Module`, `Global`. */
  scopes: { name: string }[]
}

export interface Pause {
  target: string
  /** Counts this target's pauses. */
  number: number
  reason: 'breakpoint' | 'statement' | 'step' | 'request' | 'exception' | 'entry' | 'link'
  /** For the status bar: `Paused on breakpoint`. */
  description: string
  /** What was thrown, or a watchpoint's old and new value. */
  values: { name: string; value: Value }[]
  frames: Frame[]
  /** What led to these frames, while async stacks are on. */
  asyncStacks: { description: string; entries: StackEntry[] }[]
  selected: number
}

export type ExecutionState =
  | { state: 'running' }
  | { state: 'stepping' }
  /** A pause was asked for. An idle program stops at the next code that it runs. */
  | { state: 'pausing'; idle: boolean }
  | { state: 'paused'; pause: Pause }

/** A scope as an object whose slots are its variables, with their first page. It lasts as long as the pause. */
export interface ScopeListing {
  value: Value
  page: Page
}

export interface StackLine {
  text: string
  place?: Place
}

const onTarget = z.object({ target: targetIdSchema })
const onFrame = onTarget.extend({ frame: indexSchema })

export const debuggerCommands = {
  'debugger.state': command<ExecutionState>()(onTarget),
  /** The current pause, or the next. Rejects when the target ends. */
  'debugger.whenPaused': command<Pause>()(onTarget),
  'debugger.pause': command()(onTarget),
  /** Also takes back a request to pause. */
  'debugger.resume': command()(onTarget),
  /** Returns once the program is on its way: `debugger.whenPaused` then gives the next pause. */
  'debugger.step': command()(onTarget.extend({ kind: z.enum(['over', 'into', 'out']) })),
  'debugger.runTo': command()(onTarget.extend({ place: placeSchema })),
  'debugger.selectFrame': command()(onFrame),
  'debugger.scope': command<ScopeListing>()(onFrame.extend({ scope: indexSchema })),

  'debugger.breakpoints': command<Breakpoint[]>()(z.object({})),
  /** Replaces the breakpoint on that line, and returns once every target has it. */
  'debugger.setBreakpoint': command<Breakpoint>()(breakpointSettingsSchema),
  'debugger.removeBreakpoints': command()(z.object({ ids: z.array(z.string()) })),
  'debugger.options': command<DebuggerOptions>()(z.object({})),
  'debugger.changeOptions': command<DebuggerOptions>()(debuggerOptionsSchema.partial()),

  /** As the target has it, where it does; else from the disk. */
  'debugger.source': command<Source>()(z.object({ file: fileSchema, target: targetIdSchema.optional() })),
  /** The target's loaded sources and the files of its project. */
  'debugger.sources': command<SourceEntry[]>()(z.object({ target: targetIdSchema.optional() })),
  /** An error's stack, line by line, with its places in the original sources. */
  'debugger.mapStack': command<StackLine[]>()(onTarget.extend({ stack: z.string().max(100_000) })),
}

export interface DebuggerEvents {
  'debugger.stateChanged': { target: string; execution: ExecutionState }
  /** Code ran on the pause, so `debugger.scope` may give other values. */
  'debugger.variablesChanged': { target: string }
  'debugger.breakpointsChanged': Breakpoint[]
  'debugger.optionsChanged': DebuggerOptions
}

const shortText = z.string().max(10_000)

export const scopeListingSchema = z.object({ value: valueSchema, page: pageSchema })

export const debuggerAgentCalls = {
  /** The values of the pause that the agent itself asked for. */
  'debugger.pauseDetails': agentCall<{ owner: Owner }>()(
    z.object({
      description: shortText,
      values: z.array(z.object({ name: shortText, value: valueSchema })).max(20),
    }),
  ),
  /** A source file or a map on the target's own disk; `null` when it has none to give. */
  'debugger.readFile': agentCall<{ path: string; maxBytes: number }>()(z.string().nullable()),
  /** The handles of the functions at which a script can be caught before it runs. */
  'debugger.loaderFunctions': agentCall<{ owner: Owner }>()(
    z.object({ commonJs: shortText.optional(), compileFunction: shortText.optional() }),
  ),
}

export const debuggerAgentEvents = {
  /** What breakpoints with code have done since the last report. */
  'debugger.hits': z.object({
    points: z
      .array(
        z.object({
          id: shortText,
          hits: indexSchema,
          full: z.boolean(),
          problem: shortText.optional(),
        }),
      )
      .max(10_000),
    lines: z.array(shortText).max(10_000),
  }),
}

export const debuggerAgentQuestions = {}
