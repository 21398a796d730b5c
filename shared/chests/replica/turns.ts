/** Sightings of one unfinished change after which it is taken to have been cut short. */
const patience = 20

/**
 * A message from the workbench can interrupt the program anywhere, also halfway through a change to a chest.
 * Its work then waits for the end of that change.
 */
export class Turns {
  private changing = false
  private sightings = 0
  private readonly waiting: (() => void)[] = []

  take<Result>(change: () => Result): Result {
    this.changing = true
    this.sightings = 0
    try {
      return change()
    } finally {
      for (let work = this.waiting.shift(); work; work = this.waiting.shift()) work()
      this.changing = false
    }
  }

  /** For a long change, so that it is not taken for one that was cut short. */
  noteProgress(): void {
    this.sightings = 0
  }

  /** Does the work now, or as the change under way ends. Says whether it is done. */
  interrupt(work: () => void): boolean {
    this.waiting.push(work)
    return !this.changing && this.catchUp()
  }

  /** Says whether all interrupting work is done. */
  catchUp(): boolean {
    if (this.waiting.length === 0) return true
    // The time limit ends code without running its `finally`, so a change may never end.
    if (this.changing && ++this.sightings < patience) return false
    this.take(() => undefined)
    return true
  }
}
