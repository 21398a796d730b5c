import { agentGlobal, asOwnScript } from '../../../shared/own-scripts'
import type { Timers } from '../core/timers'
import { OwnSession } from './own-session'
import type { PrivateSlot } from './private-names'

const session = new OwnSession()

/** The agent's global offers these to their scripts, by private name. */
export const standingReaders: Record<string, StandingReader> = Object.create(null)

/** A REPL script that stays, and reads one private name of whatever objects it is handed. */
class StandingReader {
  jobs: { object: object; slot: PrivateSlot }[] = []
  index = 0
  #wake: ((more: boolean) => void) | undefined
  #finished: (() => void)[] = []

  static of(name: string): StandingReader {
    const known = standingReaders[name]
    if (known) return known
    const reader = new StandingReader()
    standingReaders[name] = reader
    // Without `void`, the script would keep the last value alive as its result.
    const code = `while(await @.next())for(;@.index<@.jobs.length;@.index++)void(@.jobs[@.index].slot.value=@.jobs[@.index].object.${name})`
    const expression = asOwnScript(
      code.replaceAll('@', `${agentGlobal}.standingReaders['${name}']`),
      'private',
    )
    session.startRepl(expression)
    return reader
  }

  next(): Promise<boolean> {
    this.jobs = []
    this.index = 0
    for (const finish of this.#finished.splice(0)) finish()
    return new Promise((resolve) => {
      this.#wake = resolve
    })
  }

  refresh(object: object, slot: PrivateSlot): Promise<void> {
    this.jobs.push({ object, slot })
    this.#wake?.(true)
    return new Promise((resolve) => this.#finished.push(resolve))
  }
}

let active: { before: Map<object, PrivateSlot[]>; now: Map<object, PrivateSlot[]> } | undefined

/**
 * For reading the same values again and again, as a live view does. An ordinary read of private fields
 * compiles a script, and V8 tells the debugger of every script. This compiles one only for what is new.
 * Closures and weak collections are read again only when they seem to have changed.
 */
export class QuietReader {
  #seen = new Map<object, PrivateSlot[]>()

  constructor(private readonly timers: Timers) {}

  /** Needs microtasks, so it does not finish while the program is paused. */
  async run<Result>(read: () => Result): Promise<Result> {
    const refreshes = [...this.#seen].flatMap(([object, slots]) =>
      slots
        .filter(({ kind }) => kind === 'field')
        .map((slot) => StandingReader.of(slot.name).refresh(object, slot)),
    )
    if (refreshes.length > 0)
      await Promise.race([
        Promise.all(refreshes),
        new Promise<void>((end) => this.timers.atNextTurn(end, { keepsAlive: true })),
      ])
    const now = new Map<object, PrivateSlot[]>()
    active = { before: this.#seen, now }
    try {
      return read()
    } finally {
      active = undefined
      this.#seen = now
    }
  }
}

export function isReadingQuietly(): boolean {
  return active !== undefined
}

export function recalled(object: object, readAfresh: () => PrivateSlot[]): PrivateSlot[] {
  if (!active) return readAfresh()
  const slots = active.now.get(object) ?? active.before.get(object) ?? readAfresh()
  active.now.set(object, slots)
  return slots
}
