import type { Protocol } from 'devtools-protocol'
import type { BreakpointSettings, Place } from '../../../shared/contract/debugger'
import type { Target } from '../../targets/target'
import type { CollectPoint, CollectPointTaker, Position } from '../api'
import { namesAt } from '../names/script-names'
import { isLibrary, isPath, urlPatternOf } from '../sources/paths'
import { comparePositions, positionOf, type Script, scriptScheme } from '../sources/script'
import type { Scripts } from '../sources/scripts'
import type { TargetFiles } from '../sources/target-files'
import { CollectOffers } from './collect-offers'
import { Gates } from './gates'
import { hasCode, hitCode } from './hit-code'
import { type Site, type SitePlan, Sites } from './sites'

type Wanted = BreakpointSettings & { id: string }

export interface BinderParts {
  target: Target
  scripts: Scripts
  files: TargetFiles
  breakpoints(): readonly Wanted[]
  /** Where on this disk the target's project may be. */
  folders(): string[]
  offer(point: CollectPoint): ReturnType<CollectPointTaker>
  changed(): void
  report(error: unknown): void
}

export const cursorId = 'cursor'

/** Where a position of the original is in a copy of one of its functions, if it is in that function. */
function positionInCopy({ copyOf }: Script, position: Position): Position | undefined {
  const first = copyOf?.mappings.firstFrom(0, { lineNumber: 0, columnNumber: 0 })
  if (!first || comparePositions(position, first.original) < 0) return undefined
  return copyOf?.mappings.firstFrom(0, position)?.generated
}

/** Keeps one target's breakpoints in V8 in line with the person's list and with the scripts that it has. */
export class Binder {
  readonly gates: Gates
  private readonly sites: Sites
  private readonly sitesInCopies: Sites
  private readonly offers: CollectOffers
  /** Collect points that reached their limit, with the line where they were. */
  private readonly full = new Map<string, number | undefined>()
  private cursor: Wanted | undefined
  private running: Promise<void> = Promise.resolve()
  private waiting: Promise<void> | undefined

  constructor(private readonly parts: BinderParts) {
    const { connection } = parts.target
    this.gates = new Gates(parts.target)
    this.sites = new Sites(connection)
    this.sitesInCopies = new Sites(connection)
    this.offers = new CollectOffers(parts.offer, () => this.refresh(), parts.report)
    parts.scripts.onAdded((script) => {
      if (!script.url.startsWith('node:') && !script.isLibrary && this.wanted().length > 0) this.refresh()
    })
    connection.on('Debugger.breakpointResolved', ({ breakpointId, location }) =>
      this.resolved(breakpointId, location),
    )
    connection.on('Debugger.scriptParsed', ({ resolvedBreakpoints }) => {
      for (const { breakpointId, location } of resolvedBreakpoints ?? [])
        this.resolved(breakpointId, location)
    })
  }

  /** Resolves once all that was known at the call is bound. */
  settle(): Promise<void> {
    this.waiting ??= this.running.then(() => {
      this.waiting = undefined
      return this.bind()
    })
    const settled = this.waiting
    // Its failure goes to whoever waits for it. The next round tries again.
    this.running = settled.catch(() => undefined)
    return settled
  }

  refresh(): void {
    if (!this.waiting) this.settle().catch(this.parts.report)
  }

  sitesOf(protocolIds: string[]): Site[] {
    const all = [...this.sites.all(), ...this.sitesInCopies.all()]
    return all.filter(({ protocolId }) => protocolId !== undefined && protocolIds.includes(protocolId))
  }

  lineOf(id: string): number | undefined {
    const site = this.sites
      .all()
      .findLast((at) => at.locations.length > 0 && at.breakpoints.some((one) => one.id === id))
    const location = site?.locations.at(-1)
    if (!location) return this.full.get(id)
    return this.parts.scripts.get(location.scriptId).toOriginal(positionOf(location))?.line
  }

  retire(id: string): void {
    this.full.set(id, this.lineOf(id))
    this.refresh()
  }

  async stopOnceAt({ file, line }: Place): Promise<void> {
    this.cursor = { id: cursorId, file, line, enabled: true, action: { kind: 'pause' } }
    await this.settle()
  }

  async forgetCursor(): Promise<void> {
    if (!this.cursor) return
    this.cursor = undefined
    await this.settle()
  }

  private wanted(): Wanted[] {
    const listed = this.parts.breakpoints().filter(({ id, enabled }) => enabled && !this.full.has(id))
    return this.cursor ? [...listed, this.cursor] : listed
  }

  private async bind(): Promise<void> {
    const { scripts, files, folders, changed } = this.parts
    const wanted = this.wanted()
    const paths = [...new Set(wanted.map(({ file }) => file))].filter(isPath)
    const inPackages = paths.some((file) => isLibrary(file, ''))
    await Promise.all([
      this.gates.set(paths.length === 0 ? 'none' : inPackages ? 'all' : 'project'),
      scripts.locate(paths, folders()),
    ])
    const plans = await Promise.all(
      wanted.map((breakpoint) => this.plan(breakpoint, files.toRemote(breakpoint.file))),
    )
    if (await this.sites.apply(plans.flat())) changed()
    await this.bindInCopies(wanted)
  }

  private async plan(breakpoint: Wanted, remote: string): Promise<SitePlan[]> {
    const { scripts } = this.parts
    const { id, file, line } = breakpoint
    const holders = await scripts.holding(file)
    // By URL it binds before the code runs, at no cost. But the line is wrong where the URL has other text.
    const byUrl =
      !file.startsWith(scriptScheme) && scripts.withUrlOf(file).every(({ isItsFile }) => isItsFile)
    const plans: SitePlan[] = []
    if (byUrl) {
      const where = { urlRegex: urlPatternOf(remote), lineNumber: line - 1 }
      plans.push({ where, breakpoints: [{ id, code: hitCode(breakpoint) }] })
    }
    for (const script of holders) {
      const position = byUrl && script.file === file ? undefined : script.toGenerated(breakpoint)
      if (!position) continue
      const names = script.mapped && hasCode(breakpoint) ? await namesAt(script, position) : undefined
      const code = hitCode(breakpoint, names?.aliases)
      plans.push({ where: { scriptId: script.id, ...position }, breakpoints: [{ id, code }] })
    }
    return plans
  }

  private async bindInCopies(wanted: Wanted[]): Promise<void> {
    const { scripts } = this.parts
    const points = this.sites.all().flatMap(({ breakpoints, locations }) =>
      locations.flatMap((location) =>
        breakpoints.flatMap(({ id, code }) => {
          const breakpoint = wanted.find((one) => one.id === id)
          const script = scripts.get(location.scriptId)
          if (!breakpoint || script.isCopy) return []
          const place = { file: breakpoint.file, line: breakpoint.line }
          return {
            id,
            code,
            place,
            script,
            position: positionOf(location),
            collects: breakpoint.action.kind === 'collect',
          }
        }),
      ),
    )
    this.offers.update(points.filter(({ collects }) => collects))
    const plans = points
      .filter((point) => !this.offers.covers(point))
      .flatMap(({ id, code, script, position }) =>
        scripts.copiesOf(script).flatMap((copy) => {
          const inCopy = positionInCopy(copy, position)
          return inCopy ? { where: { scriptId: copy.id, ...inCopy }, breakpoints: [{ id, code }] } : []
        }),
      )
    await this.sitesInCopies.apply(plans)
  }

  private resolved(protocolId: string, location: Protocol.Debugger.Location): void {
    const [site] = this.sitesOf([protocolId])
    if (!site || site.locations.some(({ scriptId }) => scriptId === location.scriptId)) return
    site.locations.push(location)
    this.parts.changed()
    this.refresh()
  }
}
