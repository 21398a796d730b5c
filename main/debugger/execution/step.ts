import type { Protocol } from 'devtools-protocol'
import type { ScopeRequest } from '../../../shared/debugger/agent-protocol'
import type { Owner } from '../../../shared/values/value'
import type { Target } from '../../targets/target'
import { debuggerLimits } from '../limits'
import { keepValue } from './frame-calls'
import { awaits, awaitsItsCall, functionTextOf, hasFinally, yields } from './frame-text'
import { type Frames, isOfNode, nameOf, type ProgramFrame } from './frames'
import { StepPoints } from './step-points'

export type StepKind = 'over' | 'into' | 'out'
export type Move = 'Debugger.stepOver' | 'Debugger.stepInto' | 'Debugger.stepOut' | 'Debugger.resume'

const moves = { over: 'Debugger.stepOver', into: 'Debugger.stepInto', out: 'Debugger.stepOut' } as const

/** esbuild maps the getters that it adds to the very start of the file. */
function isExportGetter({ script, place, callFrame }: ProgramFrame): boolean {
  return script.mapped && place.line === 1 && place.column === 1 && callFrame.functionName !== ''
}

const functionOf = ({ callFrame }: ProgramFrame): string => JSON.stringify(callFrame.functionLocation)

/**
 * One step as a person means it, which may take V8 several: past code that a tool added, back from a pause of
 * our own, and by way of the `return` to see its value.
 */
export class Step {
  /** What the function that this step left returned. */
  returned: ScopeRequest['returned']
  readonly points: StepPoints
  private readonly from: ProgramFrame
  private isComingBack = false
  private hops = 0
  /** Above 0 while a step out of an async function is on its way to the `return`. */
  private stepsToReturn = 0

  constructor(
    private readonly target: Target,
    private kind: StepKind,
    private readonly start: Frames,
    /** Of the pause that the step will end in. */
    private readonly owner: Owner,
    private readonly skipLibraries: boolean,
  ) {
    this.from = start[0]
    this.points = new StepPoints(target.connection)
  }

  /** `depth` counts our own frames above the program's, as at a watchpoint. */
  async begin(depth: number): Promise<Move> {
    if (depth > this.from.depth) return this.comeBack(this.start)
    if (this.kind === 'out') return this.leave(this.start)
    await this.keepReturned(this.from)
    const { whole, soFar } = await functionTextOf(this.from)
    // While a call is suspended, another may reach a breakpoint that was meant for it.
    if (hasFinally(soFar) && !awaits(whole) && !yields(whole)) await this.coverCaller(this.start)
    return moves[this.kind]
  }

  /** A pause of ours has made V8 forget the step. */
  async interrupted(frames: ProgramFrame[]): Promise<Move> {
    return this.kind === 'into' ? moves.into : this.comeBack(frames)
  }

  /** How to go on from a pause; `undefined` when the step has arrived. */
  async next(
    frames: Frames,
    { callFrames, hitBreakpoints = [] }: Protocol.Debugger.PausedEvent,
  ): Promise<Move | undefined> {
    const { from } = this
    const [top] = frames
    if (hitBreakpoints.some((id) => this.points.has(id))) {
      this.isComingBack = true
      await this.points.clear()
    }
    if (this.isComingBack) {
      if (top.depth > from.depth) return this.isSkipped(top) ? this.comeBack(frames) : moves.out
      this.isComingBack = false
      const isBack = top.depth === from.depth && top.script === from.script
      if (isBack && this.kind === 'out') return this.leave(frames)
      if (isBack && top.place.line === from.place.line) return moves[this.kind]
    }
    if (this.stepsToReturn > 0 && functionOf(top) === functionOf(from)) return this.towardsReturn(top)
    this.stepsToReturn = 0
    if (this.hops++ >= debuggerLimits.hiddenSteps) return undefined
    if (callFrames.length > top.depth || this.isSkipped(top)) {
      // V8 cannot skip the modules in Node's start-up snapshot. A few steps find a listener that `emit` calls.
      return this.kind === 'into' && this.hops < debuggerLimits.librarySteps
        ? moves.into
        : this.comeBack(frames)
    }
    if (!this.isPassedOver(top)) return undefined
    if (this.kind === 'out') this.kind = 'over'
    return moves[this.kind]
  }

  /** From a package, V8 knows which others to skip, but not that Node's own code is still of no interest. */
  private isSkipped(frame: ProgramFrame): boolean {
    if (!frame.library || !this.skipLibraries) return false
    return !this.from.library || (isOfNode(frame) && !isOfNode(this.from))
  }

  private isPassedOver(top: ProgramFrame): boolean {
    const { from } = this
    if (top.unmapped) return !from.unmapped
    if (!(top.script.mapped || top.script.copyOf) || top.callFrame.returnValue) return isExportGetter(top)
    // One piece of the source may be several of generated code: reading an import, and then calling it.
    const isSameLine =
      top.depth === from.depth && top.script === from.script && top.place.line === from.place.line
    return isExportGetter(top) || (isSameLine && (this.hops > 1 || top.place.column === from.place.column))
  }

  /** By breakpoints rather than steps, since Node's loader has `finally` blocks. */
  private async comeBack(frames: ProgramFrame[]): Promise<Move> {
    this.isComingBack = true
    const home = frames.find((frame) => frame.depth <= this.from.depth && !this.isSkipped(frame))
    if (!home) return 'Debugger.resume'
    if (isOfNode(home)) return moves.out
    await this.points.cover(home, 'all')
    return 'Debugger.resume'
  }

  /**
   * V8 tells a return value only at the `return`, which a step out runs past. A breakpoint there will do until the
   * call suspends. Then another call may reach it first, and only V8's own steps tell the two apart.
   */
  private async leave(frames: Frames): Promise<Move> {
    const [top] = frames
    await this.keepReturned(top)
    const { whole } = await functionTextOf(top)
    if (!whole || yields(whole)) return moves.out
    if (awaits(whole) && (await this.outlastsSuspension(frames))) {
      this.stepsToReturn = debuggerLimits.returnSteps
      return moves.over
    }
    await Promise.all([this.points.cover(top, 'returns'), hasFinally(whole) && this.coverCaller(frames)])
    return moves.out
  }

  /** A caller that goes on without waiting is where a step out ends, as soon as the call suspends. */
  private async outlastsSuspension([, ...callers]: Frames): Promise<boolean> {
    const caller = callers.find((frame) => !this.isSkipped(frame) && !isOfNode(frame))
    return !caller || (caller === callers[0] && (await awaitsItsCall(caller)))
  }

  private async towardsReturn(top: ProgramFrame): Promise<Move> {
    await this.keepReturned(top)
    this.stepsToReturn = top.callFrame.returnValue ? 0 : this.stepsToReturn - 1
    return this.stepsToReturn > 0 ? moves.over : moves.out
  }

  private async coverCaller([, ...callers]: Frames): Promise<void> {
    const caller = callers.find((frame) => !this.isSkipped(frame))
    if (caller) await this.points.cover(caller, 'all')
  }

  private async keepReturned(frame: ProgramFrame): Promise<void> {
    const { returnValue } = frame.callFrame
    if (!returnValue || returnValue.type === 'undefined') return
    const { handle } = await keepValue(this.target, frame, this.owner, returnValue)
    this.returned = { name: `${nameOf(frame)} returned`, handle }
  }
}
