import type { Protocol } from 'devtools-protocol'
import type { ScopeRequest } from '../../../shared/debugger/agent-protocol'
import type { Owner } from '../../../shared/values/value'
import type { Target } from '../../targets/target'
import { debuggerLimits } from '../limits'
import { isRefusal } from '../refusal'
import { positionOf } from '../sources/script'
import { keepValue } from './frame-calls'
import { nameOf, type ProgramFrame } from './frames'

export type StepKind = 'over' | 'into' | 'out'
export type Move = 'Debugger.stepOver' | 'Debugger.stepInto' | 'Debugger.stepOut' | 'Debugger.resume'

const moves = { over: 'Debugger.stepOver', into: 'Debugger.stepInto', out: 'Debugger.stepOut' } as const

/**
 * One step as a person means it, which may take V8 several: past code that a tool added, back up from a pause
 * of our own, and by way of the `return` to see its value.
 */
export class Step {
  /** What the function that this step left returned. */
  returned: ScopeRequest['returned']
  private returnPoints: string[] = []
  private unwinding = false
  private hops = 0

  constructor(
    private readonly target: Target,
    private kind: StepKind,
    private readonly from: ProgramFrame,
    /** Of the pause that the step will end in. */
    private readonly owner: Owner,
    private readonly skipLibraries: boolean,
  ) {}

  /** `depth` counts our own frames above the program's, as at a watchpoint. */
  async begin(depth: number): Promise<Move> {
    if (depth > this.from.depth) return this.unwind()
    await this.keepReturned(this.from)
    if (this.kind === 'out' && !this.returned) await this.watchReturns()
    return moves[this.kind]
  }

  isReturnPoint(protocolId: string): boolean {
    return this.returnPoints.includes(protocolId)
  }

  /** A pause of ours has made V8 forget the step. */
  interrupted(): Move {
    return this.kind === 'into' ? moves.into : this.unwind()
  }

  /** How to go on from a pause; `undefined` when the step has arrived. */
  async next(
    top: ProgramFrame,
    { callFrames, hitBreakpoints = [] }: Protocol.Debugger.PausedEvent,
  ): Promise<Move | undefined> {
    const depth = callFrames.length
    if (hitBreakpoints.some((id) => this.isReturnPoint(id))) {
      await this.end()
      if (depth > this.from.depth) return this.unwind()
      await this.keepReturned(top)
      return moves.out
    }
    if (this.unwinding) {
      if (depth > this.from.depth) return moves.out
      this.unwinding = false
      if (depth === this.from.depth && this.kind === 'out') {
        await this.keepReturned(top)
        if (!this.returned) await this.watchReturns()
        return moves.out
      }
      if (depth === this.from.depth && top.place.line === this.from.place.line && this.kind === 'over')
        return moves.over
    }
    if (this.hops++ >= debuggerLimits.hiddenSteps) return undefined
    if (depth > top.depth || !top.script.url) return this.from.script === top.script ? undefined : moves.out
    if (!this.isPassedOver(top)) return undefined
    if (this.kind === 'out') this.kind = 'over'
    return moves[this.kind]
  }

  async end(): Promise<void> {
    const { connection } = this.target
    await Promise.all(
      this.returnPoints
        .splice(0)
        .map((breakpointId) => connection.send('Debugger.removeBreakpoint', { breakpointId })),
    )
  }

  private unwind(): Move {
    this.unwinding = true
    return moves.out
  }

  private isPassedOver(top: ProgramFrame): boolean {
    const { from } = this
    if (top.unmapped) return !from.unmapped
    if (top.library) return this.skipLibraries && !from.library
    const isMapped = top.script.mapped || top.script.copyOf !== undefined
    const isSamePlace = top.depth === from.depth && JSON.stringify(top.place) === JSON.stringify(from.place)
    return isMapped && isSamePlace && !top.callFrame.returnValue
  }

  private async keepReturned(frame: ProgramFrame): Promise<void> {
    const { returnValue } = frame.callFrame
    if (!returnValue || (returnValue.type === 'undefined' && this.kind !== 'out')) return
    const { handle } = await keepValue(this.target, frame, this.owner, returnValue)
    this.returned = { name: `${nameOf(frame)} returned`, handle }
  }

  /** V8 tells a return value only at the `return`, which a step out runs past. */
  private async watchReturns(): Promise<void> {
    const { script, callFrame } = this.from
    const { connection } = this.target
    const { startLocation: start, endLocation: end } =
      callFrame.scopeChain.find(({ type }) => type === 'local') ?? {}
    if (!start || !end) return
    const lines = await script.lines()
    const body = lines.text.slice(lines.offsetOf(positionOf(start)), lines.offsetOf(positionOf(end)))
    // While this call waits, another may reach the `return`, and nothing tells the two apart.
    if (/\b(await|yield)\b/.test(body)) return
    try {
      const { locations } = await connection.send('Debugger.getPossibleBreakpoints', {
        start: callFrame.location,
        restrictToFunction: true,
      })
      const earlier = await connection.send('Debugger.getPossibleBreakpoints', {
        start,
        end: callFrame.location,
        restrictToFunction: true,
      })
      const returns = [...earlier.locations, ...locations].filter(({ type }) => type === 'return')
      await Promise.all(
        returns.map(async ({ scriptId, lineNumber, columnNumber }) => {
          const set = await connection.send('Debugger.setBreakpoint', {
            location: { scriptId, lineNumber, columnNumber },
          })
          this.returnPoints.push(set.breakpointId)
        }),
      )
    } catch (error) {
      // Node's own scripts take no breakpoints. The step still works, and shows no value.
      if (!isRefusal(error)) throw error
    }
  }
}
