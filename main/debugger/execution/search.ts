import { debuggerLimits } from '../limits'

/** A longer wait between two steps is the program being idle, which costs it nothing. */
const longestStep = 50

/** The steps that a request to pause takes in search of the project's own code. */
export class Search {
  private steps = 0
  private spent = 0
  private lastStep = performance.now()

  /** Counts one more step, and says whether it is still worth taking. */
  mayStep(): boolean {
    const now = performance.now()
    this.spent += Math.min(now - this.lastStep, longestStep)
    this.lastStep = now
    return ++this.steps <= debuggerLimits.seekingSteps || this.spent < debuggerLimits.seekingTime
  }
}
