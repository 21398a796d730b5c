import { debuggerLimits } from '../limits'
import { type Frames, isOfNode, type ProgramFrame } from './frames'
import type { Move } from './step'

/** A longer wait between two steps is the program being idle, which costs it nothing. */
const longestStep = 50
/** Node's modules that only compute. V8 cannot skip those in Node's startup snapshot, and one step out saves hundreds through them. */
const neverCallsBack = /^node:(path|url|querystring)$/

const isOfPackage = (frame: ProgramFrame): boolean => frame.library && !isOfNode(frame)

/** The steps that a request to pause takes in search of the project's own code, or failing that a package's. */
export class Search {
  private steps = 0
  private stepsInTimers = 0
  private stepsToPackage = 0
  private spent = 0
  private lastStep = performance.now()
  /** Whether the next pause comes of a request, rather than of a step. */
  private isAsked = true
  private wasCaughtInPackage = false
  private isQuiet = false

  /** Whether V8 should stop in packages too. It drops a request to pause that finds only skipped code running. */
  get entersPackages(): boolean {
    return this.isQuiet || this.stepsToPackage > 0
  }

  /** No pause has come for a while: the program is idle, or is stuck in skipped code. */
  waited(): void {
    this.isAsked = true
    this.isQuiet = true
  }

  /** Counts one more step, and says whether the project's code is still worth looking for. */
  mayStep(): boolean {
    const now = performance.now()
    this.spent += Math.min(now - this.lastStep, longestStep)
    this.lastStep = now
    this.isQuiet = false
    return ++this.steps <= debuggerLimits.seekingSteps || this.spent < debuggerLimits.seekingTime
  }

  /** How to go on from a pause in a library; `undefined` to stay there. */
  fromLibrary(frames: Frames): Move | undefined {
    const [top] = frames
    // A request also stops in a module that V8 does skip, and a step out of that would pass all skipped callers.
    const onlyComputes = !this.isAsked && neverCallsBack.test(top.script.url)
    const isCaught = this.isAsked && isOfPackage(top)
    if (isCaught && this.wasCaughtInPackage) return undefined
    this.wasCaughtInPackage = isCaught
    this.isAsked = false

    // The way from a socket to a route is long, but a timer of the project's is only a few steps away.
    if (frames.at(-1)?.script.url === 'node:internal/timers') this.stepsInTimers++
    if (this.mayStep() && this.stepsInTimers <= debuggerLimits.timerSteps) {
      const isCalledByProject = frames.some(({ library }) => !library)
      return isCalledByProject || onlyComputes ? 'Debugger.stepOut' : 'Debugger.stepInto'
    }
    if (isOfPackage(top) || ++this.stepsToPackage > debuggerLimits.packageSteps) return undefined
    return frames.every(isOfNode) ? 'Debugger.stepInto' : 'Debugger.stepOut'
  }
}
