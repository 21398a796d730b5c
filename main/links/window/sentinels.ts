import type { Protocol } from 'devtools-protocol'
import type { Position } from '../../debugger/api'
import type { Located } from '../code/code'
import { breakAt, removeBreakpoints } from '../compile/probe-breakpoints'
import type { LinkedTarget } from '../linked-target'

/** Where a script's top level has just made a function. */
export type Birthplace = Position & { url: string }

export function birthplaceOf({ script, found }: Located): Birthplace {
  const [program, statement = found.node] = found.ancestors
  const body = program?.type === 'Program' ? program.body : []
  const { lines } = found.script
  const runs = (node: (typeof body)[number]): boolean =>
    !/^(Import|Function|Empty)/.test((('declaration' in node && node.declaration) || node).type)
  const next = body.find((node) => node.start >= statement.end && runs(node))
  return { url: script.url, ...lines.positionOf(next?.start ?? statement.end) }
}

/**
 * Breakpoints that hold a program, unseen, at the moment when a link can be put back: just after its function is
 * made, or failing that at its first call.
 */
export class Sentinels {
  /** By breakpoint. */
  readonly #waiting = new Map<string, { link: string; install: () => Promise<void> }>()
  /** Also those that are removed, since the program may have stopped at one just before. */
  readonly #known = new Set<string>()
  readonly #calls = new Set<string>()

  constructor(private readonly linked: LinkedTarget) {}

  /** Before the script is loaded, going by an earlier run. */
  async atBirth(
    link: string,
    { url, lineNumber, columnNumber }: Birthplace,
    install: () => Promise<void>,
  ): Promise<void> {
    // The second alternative only makes the breakpoint differ from another link's, or the debugger's, at the same place.
    const urlRegex = `^${url.replace(/[^\w]/g, '\\$&')}$|^${link.replace(/\W/g, '')}$`
    const { breakpointId } = await this.linked.target.connection.send('Debugger.setBreakpointByUrl', {
      urlRegex,
      lineNumber,
      columnNumber,
    })
    this.#add(breakpointId, link, install)
  }

  async atFirstCall(link: string, { script, found }: Located, install: () => Promise<void>): Promise<void> {
    const key = `${link} ${script.id}`
    if (this.#calls.has(key)) return
    this.#calls.add(key)
    const location = { scriptId: script.id, ...found.script.lines.positionOf(found.node.body.start) }
    const breakpoint = await breakAt(this.linked.target.connection, location)
    this.#add(breakpoint, link, install)
  }

  clear(link: string): Promise<void> {
    return this.#remove([...this.#waiting].filter(([, waiting]) => waiting.link === link).map(([id]) => id))
  }

  #remove(breakpoints: string[]): Promise<void> {
    for (const id of breakpoints) this.#waiting.delete(id)
    return removeBreakpoints(this.linked.target.connection, new Set(breakpoints))
  }

  claim({ hitBreakpoints = [], callFrames, reason }: Protocol.Debugger.PausedEvent): boolean {
    const { target, closures, debug } = this.linked
    const ours = hitBreakpoints.filter((id) => this.#known.has(id))
    if (ours.length === 0) return false
    const hit = ours.flatMap((id) => this.#waiting.get(id) ?? [])
    const claimed =
      reason === 'other' && ours.length === hitBreakpoints.length && !debug.isStepping(target.id)
    if (claimed) closures.heldFrames = callFrames

    const serve = async (): Promise<void> => {
      try {
        await this.#remove(ours)
        for (const { install } of hit) await install()
      } finally {
        if (claimed) await this.#resume()
      }
    }
    serve().catch(target.fault)
    return claimed
  }

  async #resume(): Promise<void> {
    const { target, closures } = this.linked
    await closures.arm()
    closures.heldFrames = undefined
    await target.connection.send('Debugger.resume', {})
  }

  #add(breakpoint: string, link: string, install: () => Promise<void>): void {
    this.#known.add(breakpoint)
    this.#waiting.set(breakpoint, { link, install })
  }
}
