import { randomUUID } from 'node:crypto'
import { basename, dirname } from 'node:path'
import type { ProcessFacts } from '../../shared/contract/agent'
import type { Problem } from '../../shared/contract/settings'
import type { TargetInfo, TargetState } from '../../shared/contract/targets'
import { messageOf } from '../../shared/failure'
import { Connection, isTargetEnded } from '../cdp/connection'
import type { Transport } from '../cdp/protocol'
import { AgentClient } from './agent-client'
import { Output } from './output'

/** What is known of a target before it has been asked. */
export interface TargetSeed {
  origin: TargetInfo['origin']
  address: string
  /** Names the inspector's session, which is another with every run. */
  sessionPath?: string
  /** The script that the inspector's list names, by which its next run is known. */
  script?: string
  title?: string
  program?: string
  parent?: Target
  output?: Output
  control?: TargetControl
}

/** What the workbench can do to a program that it started. */
export interface TargetControl {
  stop(): Promise<void>
  restart(): Promise<Target>
  write(text: string): void
  /** The person has detached, so further processes of this launch are left alone. */
  retire?(): void
}

export interface TargetSurroundings {
  report(problem: Problem): void
  timeLimit(): number
}

/** One thread of one run of a program, with our agent in it. */
export class Target {
  readonly id = randomUUID()
  readonly connection: Connection
  readonly agent: AgentClient
  readonly output: Output
  state: TargetState = { state: 'attached' }
  facts: ProcessFacts = { pid: 0, parentPid: 0, nodeVersion: '', cwd: '' }
  replaces: string | undefined
  /** Set once the workbench starts to let go of it. Missing when it vanished without notice. */
  endedBy: 'exit' | 'detach' | undefined

  /** Reports a failure that has no caller to reach. The end of the target is none: its tab says that. */
  readonly fault = (error: unknown): void => {
    if (isTargetEnded(error)) return
    this.surroundings.report({ target: this.id, message: `${this.info.title}: ${messageOf(error)}` })
  }

  constructor(
    transport: Transport,
    readonly seed: TargetSeed,
    private readonly surroundings: TargetSurroundings,
  ) {
    this.connection = new Connection(transport, this.fault)
    this.agent = new AgentClient(this.connection, surroundings.timeLimit, this.fault)
    this.output = seed.output ?? new Output()
  }

  get info(): TargetInfo {
    const { origin, address, title, program, parent, control } = this.seed
    const { pid, nodeVersion, cwd, entry = listedPath(this.seed.script) } = this.facts
    return {
      ...this.state,
      id: this.id,
      title: title ?? (entry ? titleOf(entry) : `node ${pid || address}`),
      origin,
      program: program ?? entry ?? `${cwd} ${address}`,
      address,
      pid,
      nodeVersion,
      cwd,
      entry,
      parent: parent?.id,
      replaces: this.replaces,
      controlled: control !== undefined,
    }
  }

  /** Adds a line of the workbench's own to the output. */
  say(text: string): void {
    this.output.add('workbench', `${text}\n`)
  }
}

function titleOf(entry: string): string {
  const path = entry.replaceAll('\\', '/')
  const folder = basename(dirname(path))
  return folder && folder !== '.bin' ? `${folder}/${basename(path)}` : basename(path)
}

/** Node's list gives the script's path after `file://`, with nothing escaped. */
function listedPath(script: string | undefined): string | undefined {
  return script?.replace(/^file:\/\//, '') || undefined
}
