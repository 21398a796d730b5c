import { z } from 'zod'
import { targetIdSchema } from '../values/schemas'
import { agentCall, command } from './define'

export const launchSchema = z.object({
  /** `program` is a script's path, the name of an npm script, or a command line. */
  kind: z.enum(['script', 'npm', 'command']),
  program: z.string().min(1),
  args: z.array(z.string()).optional(),
  cwd: z.string().optional(),
  env: z.record(z.string(), z.string()).optional(),
})
export type Launch = z.infer<typeof launchSchema>

export type TargetState =
  | { state: 'attached' }
  /** It has not answered for a while. It may come back. */
  | { state: 'unresponsive' }
  | { state: 'ended'; reason: string; exitCode?: number; reattaching?: boolean }

/** One thread of one run of a program. Whether it is paused is the debugger's to say. */
export type TargetInfo = TargetState & {
  id: string
  /** For a tab: `shop/server.ts`. */
  title: string
  origin: 'scratch' | 'attached' | 'launched' | 'child' | 'worker'
  /** The same for every run of one program. */
  program: string
  address: string
  pid: number
  nodeVersion: string
  cwd: string
  /** The path of its main script, where it has one. */
  entry?: string
  parent?: string
  /** The earlier run whose tab this one takes over. */
  replaces?: string
  /** Whether the workbench started it, and so can stop and restart it and write to its input. */
  controlled: boolean
}

export interface OutputChunk {
  stream: 'stdout' | 'stderr' | 'workbench'
  text: string
}

/** Batches count from 1. The whole tail has the number of the last batch in it, since events may pass a reply. */
export interface OutputBatch {
  number: number
  chunks: OutputChunk[]
}

export type Recent = { kind: 'attach'; address: string } | { kind: 'launch'; launch: Launch }

export interface NodeProcess {
  pid: number
  command: string
  /** Where its inspector listens, if it has one open. */
  address?: string
}

const onTarget = z.object({ target: targetIdSchema })

export const targetCommands = {
  'targets.list': command<TargetInfo[]>()(z.object({})),
  'targets.scratch': command<TargetInfo>()(z.object({})),
  /** An address that is not loopback fails with `RemoteAddressError` until `allowRemote` is given. */
  'targets.attach': command<TargetInfo>()(
    z.object({ address: z.string().max(2000), allowRemote: z.boolean().optional() }),
  ),
  'targets.launch': command<TargetInfo>()(launchSchema),
  'targets.demo': command<TargetInfo>()(z.object({})),
  'targets.detach': command()(onTarget),
  'targets.stop': command()(onTarget),
  'targets.restart': command<TargetInfo>()(onTarget),
  /** Removes a target's tab, after stopping it or detaching from it. */
  'targets.close': command()(onTarget),
  'targets.input': command()(onTarget.extend({ text: z.string().max(1_000_000) })),
  /** The bounded tail of what it wrote. */
  'targets.output': command<OutputBatch>()(onTarget),
  'targets.clearOutput': command()(onTarget),
  'targets.recent': command<Recent[]>()(z.object({})),
  'targets.processes': command<NodeProcess[]>()(z.object({})),
  /** Opens the inspector of a listed process, by a signal if it has none, and attaches. */
  'targets.attachProcess': command<TargetInfo>()(z.object({ pid: z.number().int().positive() })),
}

export interface TargetEvents {
  'targets.changed': TargetInfo[]
  'targets.output': OutputBatch & { target: string }
}

export const outputAgentCalls = {
  /** For a target whose pipes the workbench does not hold. */
  'output.capture': agentCall<void>()(z.void()),
}

export const outputAgentEvents = {
  'output.written': z
    .array(z.object({ stream: z.enum(['stdout', 'stderr', 'workbench']), text: z.string() }))
    .max(10_000),
}
