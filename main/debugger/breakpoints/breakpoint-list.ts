import { randomUUID } from 'node:crypto'
import type { Breakpoint, BreakpointSettings } from '../../../shared/contract/debugger'
import { scriptScheme } from '../sources/script'
import { hitCode } from './hit-code'

export type ListedBreakpoint = Omit<Breakpoint, 'bound'>

/** The person's breakpoints, for all targets. Changing one gives it a new id, so that its count starts again. */
export class BreakpointList {
  private listed: ListedBreakpoint[]

  constructor(
    saved: BreakpointSettings[],
    private readonly save: (settings: BreakpointSettings[]) => void,
  ) {
    this.listed = saved.map((settings) => ({ ...settings, id: randomUUID(), hits: 0 }))
  }

  all(): readonly ListedBreakpoint[] {
    return this.listed
  }

  get(id: string): ListedBreakpoint | undefined {
    return this.listed.find((breakpoint) => breakpoint.id === id)
  }

  /** Throws, changing nothing, when its code does not parse. */
  set(settings: BreakpointSettings): ListedBreakpoint {
    const added = {
      ...settings,
      condition: settings.condition?.trim() || undefined,
      id: randomUUID(),
      hits: 0,
    }
    hitCode(added)
    const others = this.listed.filter(({ file, line }) => file !== added.file || line !== added.line)
    this.replace(
      [...others, added].sort((one, other) => one.file.localeCompare(other.file) || one.line - other.line),
    )
    return added
  }

  removeWhere(test: (breakpoint: ListedBreakpoint) => boolean): void {
    if (this.listed.some(test)) this.replace(this.listed.filter((breakpoint) => !test(breakpoint)))
  }

  private replace(listed: ListedBreakpoint[]): void {
    this.listed = listed
    const lasting = listed.filter(({ file }) => !file.startsWith(scriptScheme))
    this.save(
      lasting.map(({ file, line, enabled, condition, action }) => ({
        file,
        line,
        enabled,
        condition,
        action,
      })),
    )
  }
}
