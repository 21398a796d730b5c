import type { Protocol } from 'devtools-protocol'
import type { Connection } from '../../cdp/connection'
import { debuggerLimits } from '../limits'
import { isRefusal } from '../refusal'
import type { ProgramFrame } from './frames'

/** Node's own scripts take no breakpoints, and a place takes only one. A step can do without either. */
function unlessRefused(error: unknown): undefined {
  if (!isRefusal(error)) throw error
  return undefined
}

/** Breakpoints that last for one step. */
export class StepPoints {
  private readonly ids: string[] = []
  private readonly functions = new Set<string>()
  private closed = false

  constructor(private readonly connection: Connection) {}

  has(protocolId: string): boolean {
    return this.ids.includes(protocolId)
  }

  /** Sets one at each `return` of a frame's function, or at each place where it can stop. */
  async cover(
    { callFrame: { location, functionLocation } }: ProgramFrame,
    which: 'returns' | 'all',
  ): Promise<void> {
    const key = JSON.stringify([functionLocation, which])
    if (this.functions.has(key)) return
    this.functions.add(key)
    const placesFrom = async (start: Protocol.Debugger.Location) => {
      const request = this.connection.send('Debugger.getPossibleBreakpoints', {
        start,
        restrictToFunction: true,
      })
      return (await request.catch(unlessRefused))?.locations ?? []
    }
    const found = await Promise.all([placesFrom(location), placesFrom(functionLocation ?? location)])
    const places = found.flat().filter(({ type }) => which === 'all' || type === 'return')
    const distinct = new Map(
      places.map(({ type: _, ...place }) => [`${place.lineNumber}:${place.columnNumber}`, place]),
    )
    await Promise.all(
      [...distinct.values()].slice(0, debuggerLimits.stepPoints).map(async (place) => {
        const set = await this.connection
          .send('Debugger.setBreakpoint', { location: place })
          .catch(unlessRefused)
        if (set) this.ids.push(set.breakpointId)
      }),
    )
    if (this.closed) await this.clear()
  }

  /** Also removes those that are still on their way. */
  close(): Promise<void> {
    this.closed = true
    return this.clear()
  }

  async clear(): Promise<void> {
    this.functions.clear()
    await Promise.all(
      this.ids
        .splice(0)
        .map((breakpointId) => this.connection.send('Debugger.removeBreakpoint', { breakpointId })),
    )
  }
}
