import { z } from 'zod'
import { chestLimits } from '../chests/limits'
import type { ChestView, EntryState, EntryView } from '../chests/records'
import type { Mention, ReportBatch, UpdateBatch } from '../chests/wire'
import { valueLimits } from '../values/limits'
import { ownerSchema, targetIdSchema, valueRefSchema, valueSchema } from '../values/schemas'
import { type Owner, type Value, valueKinds } from '../values/value'
import { agentCall, agentQuestion, command } from './define'

/** The id of a chest or an entry. */
export const chestIdSchema = z.string().regex(/^[a-z0-9][a-z0-9-]{0,39}$/)
const id = chestIdSchema
const ids = z.array(id).max(chestLimits.entries)
const broughtIds = z.array(id).max(chestLimits.valuesAtOnce)
const count = z.number().int().nonnegative()
/** Checked by the chest model, whose errors name the chest and the key. */
const givenName = z.union([z.string(), z.number()])
const filter = z.string().max(1000).default('')

const destinationSchema = z.union([
  z.strictObject({ chest: id }),
  z.strictObject({ create: z.object({ name: givenName.optional(), weak: z.boolean().default(false) }) }),
])
/** A chest by its id, or a new one. */
export type Destination = z.input<typeof destinationSchema>

/** Where a value ended up. `suffixed`: its key was taken. `present`: the chest already held the value. */
export interface Placement {
  entry: string
  chest: string
  chestName: string
  key: string
  outcome: 'placed' | 'suffixed' | 'present'
}

export interface Outline {
  chests: ChestView[]
  /** What Undo and Redo would do, such as `Move order`. */
  undo?: string
  redo?: string
}

export interface ListedChest {
  name: string
  weak: boolean
  entries: { key: string; state: EntryState['state']; text: string }[]
}

export interface Comparison {
  same: boolean
  /** One sentence for a person. */
  verdict: string
}

export interface Collection {
  collected: number
  /** Objects in weak chests that are still alive. */
  alive: number
  /** Targets that could not let go of everything, and why. */
  notes: string[]
}

/** `heldBy` names the views and chests of the workbench that keep a weak entry's object alive. */
export interface LiveValue {
  value: Value
  heldBy: string[]
}

const byNames = z.object({ from: givenName, key: givenName, to: givenName })

export const chestCommands = {
  'chests.outline': command<Outline>()(z.object({ filter })),
  /** One page of a chest, from the registry alone, so that it answers while a target hangs. */
  'chests.entries': command<{ total: number; entries: EntryView[] }>()(
    z.object({ chest: id, filter, offset: count, count: count.max(valueLimits.pageRows) }),
  ),
  /** An entry, with its index among the entries of its chest that pass the filter, or -1. */
  'chests.locate': command<{ entry: EntryView; chestName: string; index: number }>()(
    z.object({ entry: id, filter }),
  ),
  /** Live entries as they are now; `null` for the others, and where a target does not answer. */
  'chests.describe': command<(LiveValue | null)[]>()(
    z.object({ entries: z.array(id).max(valueLimits.pageRows), owner: ownerSchema }),
  ),
  /** An entry's value in a target, as a copy if need be. Without a target: where it lives, else in Scratch. */
  'chests.value': command<Value>()(
    z.object({ entry: id, target: targetIdSchema.optional(), owner: ownerSchema }),
  ),
  /** For completion: the names of chests, or the keys of the chest so named, that start with `prefix`. */
  'chests.names': command<string[]>()(z.object({ chest: z.string().optional(), prefix: z.string() })),

  /** A taken or blank name fails, here and in the renames, with a free one in `details.free`. */
  'chests.create': command<ChestView>()(
    z.object({ name: givenName.optional(), weak: z.boolean().default(false) }),
  ),
  'chests.rename': command()(z.object({ chest: id, name: givenName })),
  'chests.empty': command()(z.object({ chest: id })),
  'chests.setMemoryOnly': command()(z.object({ chest: id, memoryOnly: z.boolean() })),

  /** A taken key gets a suffix; with `exact` it fails, and a value that the chest holds is renamed. */
  'chests.store': command<Placement[]>()(
    z.object({
      values: z
        .array(z.object({ ref: valueRefSchema, key: givenName.optional() }))
        .min(1)
        .max(chestLimits.valuesAtOnce),
      to: destinationSchema,
      exact: z.boolean().default(false),
    }),
  ),
  /** A free key like `key`, or the next generated one. */
  'chests.freeKey': command<string>()(z.object({ chest: id, key: z.string().optional() })),
  'chests.transfer': command<Placement[]>()(
    z.object({ entries: ids.min(1), to: destinationSchema, mode: z.enum(['move', 'copy']) }),
  ),
  'chests.renameEntry': command()(z.object({ entry: id, key: givenName })),
  /** Removes entries and deletes chests, as one step to undo. */
  'chests.remove': command()(z.object({ entries: ids.default([]), chests: ids.default([]) })),
  'chests.undo': command()(z.object({})),
  'chests.redo': command()(z.object({})),
  /** Lets go of the values that only Undo still holds. */
  'chests.forgetHistory': command()(z.object({})),

  /** Gives a target fresh copies of the entries that do not live there. */
  'chests.bring': command<{ copied: number; notes: string[] }>()(
    z.object({ entries: broughtIds, target: targetIdSchema }),
  ),
  /** The code that reads each entry in a target. */
  'chests.code': command<string[]>()(z.object({ entries: broughtIds, target: targetIdSchema.optional() })),
  /** Names derived from the keys, which the target's selected frame does not use. */
  'chests.variableNames': command<string[]>()(z.object({ entries: broughtIds, target: targetIdSchema })),
  'chests.load': command<{ notes: string[] }>()(
    z.object({
      target: targetIdSchema,
      variables: z.array(z.object({ entry: id, name: z.string() })).max(chestLimits.valuesAtOnce),
    }),
  ),
  'chests.compare': command<Comparison>()(z.object({ left: id, right: id })),
  'chests.collectGarbage': command<Collection>()(z.object({})),

  /** These three go by names, for scripts. */
  'chests.list': command<ListedChest[]>()(z.object({})),
  'chests.move': command<Placement>()(byNames),
  'chests.copy': command<Placement>()(byNames),
}

export interface ChestEvents {
  /** The window reads again the rows that it shows. */
  'chests.changed': Record<string, never>
}

/** Generated keys and suffixes come on top of what a person may type. */
const name = z
  .string()
  .min(1)
  .max(chestLimits.nameLength * 2)
const previewText = z.string().max(valueLimits.textLength)
const summary = z.object({
  holding: count,
  kind: z.enum(valueKinds),
  text: previewText,
  marks: previewText,
  isCopy: z.boolean().optional(),
})

const reportBatchSchema: z.ZodType<ReportBatch, ReportBatch> = z.object({
  batch: count,
  reports: z
    .array(
      z.discriminatedUnion('op', [
        z.object({ op: z.literal('create'), id, name, weak: z.boolean() }),
        z.object({ op: z.literal('rename'), id, name }),
        z.object({ op: z.literal('delete'), id }),
        z.object({ op: z.literal('countKeys'), id, counter: count }),
        z.object({ op: z.literal('countChests'), weak: z.boolean(), counter: count }),
        summary.extend({ op: z.literal('put'), id, chest: id, key: name }),
        z.object({ op: z.literal('rekey'), id, key: name }),
        z.object({ op: z.literal('remove'), id }),
        z.object({ op: z.literal('missed'), id }),
        z.object({ op: z.literal('collected'), holding: count }),
      ]),
    )
    .max(chestLimits.batchChanges),
})

export const chestAgentCalls = {
  /** Answers `false` when the message interrupted a `Chest` call, which then applies the updates as it ends. */
  'chests.update': agentCall<UpdateBatch & { paused: boolean }>()(z.boolean()),
  /** Answers whether what had to wait is done. */
  'chests.catchUp': agentCall<{ paused: boolean }>()(z.boolean()),
  /** Keeps values, until a `release` update, so that the registry can make entries of them. */
  'chests.hold': agentCall<{ handles: string[] }>()(z.array(summary).max(valueLimits.pageRows)),
  /** Tells the agent's listeners that the window stored these entries. */
  'chests.stored': agentCall<{ entries: string[] }>()(z.void()),
  'chests.keepCopy': agentCall<{ entry: string; handle: string }>()(z.boolean()),
  /** The entries' values or copies; `null` where there is neither. */
  'chests.describe': agentCall<{ entries: string[]; owner: Owner }>()(
    z
      .array(z.object({ value: valueSchema, heldBy: z.array(previewText).max(20) }).nullable())
      .max(valueLimits.pageRows),
  ),
  /** The previews of the entries' values as they are now. Unlike a description, it makes no handles. */
  'chests.previews': agentCall<{ entries: string[] }>()(
    z.array(summary.nullable()).max(valueLimits.pageRows),
  ),
  /** The entries that these names mean in the process, where their values are elsewhere. */
  'chests.findAbsent': agentCall<{ mentions: Mention[] }>()(z.array(id).max(chestLimits.valuesAtOnce)),
  /** Asks for a `chests.jobEnded` event once the event loop has turned. */
  'chests.endJob': agentCall<void>()(z.void()),
  /** Reports the weak values that were collected. */
  'chests.sweep': agentCall<void>()(z.void()),
}

export const chestAgentEvents = {
  'chests.reported': reportBatchSchema,
  'chests.jobEnded': z.object({}),
  /** A view let go of its values, so what the tree says of who holds a weak entry may be out of date. */
  'chests.released': z.object({}),
  'chests.warned': z.object({ message: previewText }),
}

export const chestAgentQuestions = {
  /** Answered once the asking process has a copy. */
  'chests.fetch': agentQuestion()(z.object({ entry: id })),
}
