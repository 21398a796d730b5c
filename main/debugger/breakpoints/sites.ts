import type { Protocol } from 'devtools-protocol'
import type { Connection } from '../../cdp/connection'
import { isRefusal } from '../refusal'

type Location = Protocol.Debugger.Location

export interface SitePlan {
  /** In one script, or in every script with a URL, loaded yet or not. */
  where: Location | { urlRegex: string; lineNumber: number }
  breakpoints: { id: string; code: string }[]
}

/** One breakpoint of V8's. It allows only one at a place, and two lines of a source may map to the same. */
export interface Site extends SitePlan {
  /** Missing when V8 found no code there. */
  protocolId?: string
  locations: Location[]
}

export function conditionOf({ breakpoints }: SitePlan): string {
  const codes = breakpoints.map(({ code }) => code)
  // Not `||`, so that each of them gets its turn.
  return codes.every((code) => code === 'true') ? '' : codes.join(' | ')
}

/** A set of V8's breakpoints, brought in line with a plan. */
export class Sites {
  private readonly installed = new Map<string, Site>()

  constructor(private readonly connection: Connection) {}

  all(): Site[] {
    return [...this.installed.values()]
  }

  /** Returns whether anything changed. The requests leave together, so a replaced site is hardly ever missing. */
  async apply(plans: SitePlan[]): Promise<boolean> {
    const merged = new Map<string, SitePlan>()
    for (const { where, breakpoints } of plans) {
      const key = JSON.stringify(where)
      merged.set(key, { where, breakpoints: [...(merged.get(key)?.breakpoints ?? []), ...breakpoints] })
    }
    const requests: Promise<unknown>[] = []
    for (const [key, site] of this.installed) {
      if (JSON.stringify(merged.get(key)?.breakpoints) === JSON.stringify(site.breakpoints)) continue
      this.installed.delete(key)
      const breakpointId = site.protocolId
      if (breakpointId) requests.push(this.connection.send('Debugger.removeBreakpoint', { breakpointId }))
    }
    for (const [key, plan] of merged) {
      if (this.installed.has(key)) continue
      const site: Site = { ...plan, locations: [] }
      this.installed.set(key, site)
      requests.push(this.install(site))
    }
    await Promise.all(requests)
    return requests.length > 0
  }

  private async install(site: Site): Promise<void> {
    const { where } = site
    const condition = conditionOf(site)
    if ('urlRegex' in where) {
      const set = await this.connection.send('Debugger.setBreakpointByUrl', { ...where, condition })
      Object.assign(site, { protocolId: set.breakpointId, locations: set.locations })
      return
    }
    try {
      const set = await this.connection.send('Debugger.setBreakpoint', { location: where, condition })
      Object.assign(site, { protocolId: set.breakpointId, locations: [set.actualLocation] })
    } catch (error) {
      // No code at or after that place, or the script was collected: the breakpoint shows as not bound.
      if (!isRefusal(error)) throw error
    }
  }
}
