import { z } from 'zod'
import { snapshotLimits } from '../snapshot/limits'
import { valueLimits } from '../values/limits'
import { ownerSchema, previewSchema, targetIdSchema, valueRefSchema, valueSchema } from '../values/schemas'
import type { Owner, Token, Value } from '../values/value'
import { chestIdSchema } from './chests'
import { agentCall, command } from './define'

const name = z.string().min(1)
const file = z.string().min(1).max(4096)
const count = z.number().int().nonnegative()
const text = z.string().max(valueLimits.textLength)
const notes = z.array(text).max(snapshotLimits.notes)
/** Work that can take long. `task` is a name of the caller's choice, for `store.cancel`. */
const cancellable = z.object({ task: z.string().max(100).optional() })

export interface Exported {
  /** What the format could not carry, one sentence each. */
  losses: string[]
}

export type SaveStatus =
  /** `liveOnly` counts the entries that are too large to save, or whose snapshot failed. */
  | { state: 'saved'; liveOnly: number }
  | { state: 'saving' }
  /** Values are waiting for the answer to whether they may reach the disk. */
  | { state: 'asking'; folder: string }
  | { state: 'off' }
  | { state: 'failed' | 'readOnly'; reason: string }

const sideSchema = z.union([
  /** A live entry as it is now, or with `asStored` its snapshot. */
  z.strictObject({ entry: chestIdSchema, asStored: z.boolean().optional() }),
  z.strictObject({ ref: valueRefSchema, title: text.optional() }),
])
export type Side = z.infer<typeof sideSchema>

export type Difference = 'same' | 'changed' | 'added' | 'removed'

export type ComparedRow = { depth: number } & (
  | { type: 'fold'; count: number }
  | {
      type: 'value'
      /** `inside`: the two differ only further down. */
      difference: Difference | 'inside'
      name: string
      /** Where an item has another index on the right. */
      rightName?: string
      left?: Token[]
      right?: Token[]
      /** Missing when it has no members. */
      isOpen?: boolean
      /** The same two objects stand higher up: around this row, or elsewhere. */
      repeats?: 'cycle' | 'shared'
    }
)

interface Heading {
  title: string
  from?: string
  /** Missing for a value as it is now. */
  savedAt?: number
}

export interface OpenComparison {
  id: number
  headings: [left: Heading, right: Heading]
  rows: number
  counts: Record<Exclude<Difference, 'same'>, number>
  notes: string[]
}

const path = z.array(z.union([z.string(), z.number()])).max(1000)
const variablePart = z.object({ target: targetIdSchema, file, path })
export type VariablePart = z.infer<typeof variablePart>

const partSchema = z.object({
  name: text,
  preview: previewSchema,
  /** How many parts it has itself. */
  size: count,
  /** How a reference names it. Private fields and entries under an object have no such name. */
  key: z.union([z.string(), z.number()]).optional(),
  /** A primitive as an expression, to start an edit from. */
  source: z.string().optional(),
})
export type Part = z.infer<typeof partSchema>
const openVariableSchema = partSchema.extend({ file })
export type VariableView = z.infer<typeof openVariableSchema> & { target: string }

export const storeCommands = {
  'store.status': command<SaveStatus>()(z.object({})),
  /** Resolves once every snapshot under way is taken, and all that may be saved is on the disk. */
  'store.flush': command<SaveStatus>()(z.object({})),
  /** Takes a live entry's snapshot now, in place of the one it has, and past the size that is taken unasked. */
  'store.save': command()(cancellable.extend({ entry: chestIdSchema })),
  /** Adds a saved entry with a live entry's value as it is now. */
  'store.freeze': command<{ entry: string; key: string }>()(cancellable.extend({ entry: chestIdSchema })),
  'store.cancel': command()(z.object({ task: z.string() })),

  /** Writes a chest. The file's extension chooses the format. */
  'store.export': command<Exported>()(cancellable.extend({ chest: name, file })),
  /** Writes one value, with no chest around it where the format allows. */
  'store.exportValue': command<Exported>()(cancellable.extend({ value: sideSchema, file })),
  /** Reads a file into a new chest, or into the chest named. `first` is the id of the first new entry. */
  'store.import': command<{ chest: string; entries: number; first?: string }>()(
    cancellable.extend({ file, into: name.optional() }),
  ),

  'compare.open': command<OpenComparison>()(cancellable.extend({ left: sideSchema, right: sideSchema })),
  'compare.rows': command<ComparedRow[]>()(
    z.object({ id: count, offset: count, count: count.max(valueLimits.pageRows) }),
  ),
  /** Opens or closes a row, or unfolds a run of equal ones. Gives the new number of rows. */
  'compare.toggle': command<number>()(z.object({ id: count, row: count })),
  'compare.close': command()(z.object({ id: count })),

  /** The variables that are open in any target. */
  'persisted.list': command<VariableView[]>()(z.object({})),
  'persisted.parts': command<Part[]>()(
    variablePart.extend({ offset: count, count: count.max(valueLimits.pageRows) }),
  ),
  /** A frozen copy of a part, held by the owner. */
  'persisted.read': command<Value>()(variablePart.extend({ owner: ownerSchema })),
  /** Evaluates the code as the playground would, and writes its value as the program would. */
  'persisted.write': command()(variablePart.extend({ code: z.string().max(1_000_000) })),
  'persisted.delete': command()(variablePart),
}

export interface StoreEvents {
  'store.statusChanged': SaveStatus
  /** From 0 to 1. */
  'store.progress': { task: string; progress: number }
  'persisted.changed': Record<string, never>
}

const captureEndSchema = z.discriminatedUnion('state', [
  z.object({
    state: z.literal('taken'),
    takenAt: z.number().min(0).max(8.64e15),
    placeholders: count,
    whileRunning: z.boolean(),
    notes,
    /** Of the value as the snapshot has it. */
    preview: z.object({ text, marks: text }),
  }),
  z.object({ state: z.literal(['tooLarge', 'failed']), reason: text }),
  /** The process has no such entry. */
  z.object({ state: z.literal('missing') }),
])
export type CaptureEnd = z.infer<typeof captureEndSchema>

const captureReportSchema = z.object({
  /** A request's number, or the id of the entry that the agent took on by itself. */
  job: z.union([count, chestIdSchema]),
  /** The snapshot's next lines, and how many came before them. */
  firstLine: count,
  lines: z.array(z.string()),
  progress: z.number().min(0).max(1).optional(),
  end: captureEndSchema.optional(),
})
export type CaptureReport = z.infer<typeof captureReportSchema>

export type CaptureSource = { entry: string } | { handle: string }
export type CaptureRequest = CaptureSource & { job: number; maxSize: number }
type InVariable = Omit<VariablePart, 'target'>

export const storeAgentCalls = {
  'store.request': agentCall<{ requests: CaptureRequest[] }>()(z.void()),
  'store.abandon': agentCall<{ jobs: number[] }>()(z.void()),
  /** Works for one slice. `still` says that the program cannot have moved since the last. */
  'store.work': agentCall<{ still: boolean }>()(
    z.object({ reports: z.array(captureReportSchema), more: z.boolean() }),
  ),
  /** Hands over lines of a snapshot; without any, drops what was handed over. */
  'store.receive': agentCall<{ transfer: number; lines?: string[] }>()(z.void()),
  /** Works for one slice, and gives `null` until the value is whole. */
  'store.revive': agentCall<{ transfer: number; lines: string[]; owner: Owner; sameClasses: boolean }>()(
    z.object({ value: valueSchema, notes }).nullable(),
  ),

  'persisted.list': agentCall<Record<string, never>>()(z.array(openVariableSchema).max(valueLimits.pageRows)),
  'persisted.parts': agentCall<InVariable & { offset: number; count: number }>()(
    z.array(partSchema).max(valueLimits.pageRows),
  ),
  'persisted.read': agentCall<InVariable & { owner: Owner }>()(valueSchema),
  'persisted.write': agentCall<InVariable & { handle: string }>()(z.void()),
  'persisted.delete': agentCall<InVariable>()(z.void()),
}

export const storeAgentEvents = {
  /** There is work for `store.work`. */
  'store.pending': z.object({}),
  /** Sent once, and again only after the next `persisted.list`. */
  'persisted.changed': z.object({}),
}

export const storeAgentQuestions = {}
