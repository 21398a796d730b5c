import type { Protocol } from 'devtools-protocol'
import { WorkbenchError } from '../../../shared/failure'
import { linkLimits } from '../../../shared/links/limits'
import { probeCaller } from '../../../shared/links/probe-caller'
import { refusal } from '../../../shared/links/refusal'
import type { Debugger } from '../../debugger/api'
import type { Target } from '../../targets/target'
import { isPartOfNode, type Located, vmContextOf } from '../code/code'
import { walk } from '../syntax/tree'
import { ClosureFrame, checkProbeSees, sharesClosure } from './closure-frame'
import { guardCanary, guardFunction, removeBreakpoints } from './probe-breakpoints'

export interface Entry<Result> {
  handle: string
  located: Located
  home?: string
  /** The outer names that the new code needs. */
  needs: readonly string[]
  /** Runs while the frame is paused. */
  use(frame: ClosureFrame): Promise<Result>
  /** Called when it has to wait for the program to go on. */
  onPending(): void
}

interface Stop {
  frame: Protocol.Debugger.CallFrame
  /** Otherwise the call is the program's, and must go on. */
  isProbe: boolean
}

interface Waiting {
  breakpoints: Set<string>
  resolve(stop: Stop): void
  reject(error: Error): void
}

/** Gets into functions' closures in one target: on a paused frame that sees it, or else by a probe. */
export class Closures {
  /** A pause that links has claimed, and so the debugger does not know. */
  heldFrames: Protocol.Debugger.CallFrame[] | undefined
  readonly #waiting = new Map<number, Waiting>()
  readonly #turns = new Map<string, Promise<unknown>>()
  #canary: Promise<void> | undefined

  constructor(
    private readonly target: Target,
    private readonly debug: Debugger,
  ) {
    target.agent.on('links.probeMissed', ({ probe }) =>
      this.#waiting
        .get(probe)
        ?.reject(refusal('It cannot be compiled again: the program did not stop in it')),
    )
    target.connection.onClose((reason) => {
      for (const { reject } of this.#waiting.values())
        reject(new WorkbenchError('TargetEndedError', `The target has ended. ${reason}`))
    })
  }

  /** V8 takes one entry breakpoint per function, and closures made from one source share it. */
  enter<Result>(entry: Entry<Result>): Promise<Result> {
    const key = `${entry.located.script.id} ${entry.located.found.node.start}`
    const earlier = this.#turns.get(key)
    if (earlier && this.#isStopped()) entry.onPending()
    const result = Promise.allSettled([earlier]).then(() => this.#enter(entry))
    const turn: Promise<unknown> = Promise.allSettled([result]).then(
      () => this.#turns.get(key) === turn && this.#turns.delete(key),
    )
    this.#turns.set(key, turn)
    return result
  }

  claim({ hitBreakpoints = [], callFrames, reason }: Protocol.Debugger.PausedEvent): boolean {
    const all = [...this.#waiting.values()]
    const waiting = all.find(({ breakpoints }) => hitBreakpoints.some((id) => breakpoints.has(id)))
    const [frame, ...callers] = callFrames
    const isProbe = callers.some(({ functionName }) => functionName === probeCaller)
    // A call by the program may have stopped for the person too.
    if (
      waiting &&
      frame &&
      (isProbe || (reason === 'other' && hitBreakpoints.every((id) => waiting.breakpoints.has(id))))
    ) {
      waiting.resolve({ frame, isProbe })
      return true
    }
    // A probe in the middle of a step would end the step.
    if (all.length > 0) this.target.agent.call('links.armProbes', { probes: [] }).catch(this.target.fault)
    return false
  }

  /** For when the program runs, or is about to. */
  async arm(): Promise<void> {
    if (this.#waiting.size > 0)
      await this.target.agent.call('links.armProbes', { probes: [...this.#waiting.keys()] })
  }

  /** The debugger may have passed over a pause of its own, which disarmed the probes. */
  resumed(): void {
    if (!this.#isStopped()) this.arm().catch(this.target.fault)
  }

  #isStopped(): boolean {
    const { id } = this.target
    return (
      !this.target.connection.closed &&
      (this.heldFrames !== undefined || this.debug.isPaused(id) || this.debug.isStepping(id))
    )
  }

  async #enter<Result>(entry: Entry<Result>): Promise<Result> {
    const { agent, connection } = this.target
    const { handle, home, located } = entry
    if (isPartOfNode(located.script))
      throw refusal(
        `It is part of Node itself (${located.script.url}), which the workbench relies on, so it is not compiled again`,
      )
    const contextId = vmContextOf(located.script)
    if (contextId !== undefined) await agent.reach(contextId)
    const probe = await agent.call('links.prepareProbe', {
      handle,
      home,
      parameters: located.found.node.params.length,
    })
    const paused = this.#pausedFrameFor(entry, probe)
    if (!paused) return this.#probe(entry, probe)
    try {
      return await entry.use(paused)
    } finally {
      if (!connection.closed) await agent.call('links.dropProbe', { probe })
    }
  }

  #pausedFrameFor({ located, needs }: Entry<unknown>, probe: number): ClosureFrame | undefined {
    const frames = this.heldFrames ?? this.debug.callFramesOf(this.target.id)
    const frame = frames?.find((candidate) => sharesClosure(located, candidate, needs))
    return frame && new ClosureFrame(this.target, frame, probe)
  }

  async #probe<Result>(entry: Entry<Result>, probe: number): Promise<Result> {
    const { agent, connection } = this.target
    const { handle, located, onPending } = entry
    const breakpoints = new Set<string>()
    let stop: Stop | undefined
    // A program that is stuck in a loop runs no probe either.
    const patience = setTimeout(onPending, linkLimits.probePatience)
    try {
      checkProbeIsHarmless(located)
      this.#canary ??= guardCanary(this.target)
      await Promise.all([this.#canary, guardFunction(this.target, handle, located, probe, breakpoints)])
      stop = await new Promise<Stop>((resolve, reject) => {
        this.#waiting.set(probe, { breakpoints, resolve, reject })
        if (this.#isStopped()) onPending()
        else this.arm().catch(reject)
      })
      clearTimeout(patience)
      this.#waiting.delete(probe)
      const { frame } = stop
      checkProbeSees(located, frame, entry.needs)
      return await entry.use(new ClosureFrame(this.target, frame, probe, located.found.node))
    } finally {
      clearTimeout(patience)
      this.#waiting.delete(probe)
      if (!connection.closed) {
        // First, since without its breakpoints a probe would run the function's body.
        await agent.call('links.dropProbe', { probe }).catch(this.target.fault)
        await Promise.all([
          removeBreakpoints(connection, breakpoints),
          stop && connection.send('Debugger.resume', { terminateOnResume: stop.isProbe }),
        ])
      }
    }
  }
}

/** Parameters are bound before any breakpoint. The probe's arguments keep defaults from running, but not keys. */
function checkProbeIsHarmless({ found }: Located): void {
  for (const parameter of found.node.params)
    walk(parameter, (node, parent) => {
      if (parent?.type === 'AssignmentPattern' && parent.right === node) return false
      if (
        node.type === 'Property' &&
        node.computed &&
        node.key.type !== 'Identifier' &&
        node.key.type !== 'Literal'
      )
        throw refusal('It cannot be compiled again: a computed key in its parameters would run')
      return true
    })
}
