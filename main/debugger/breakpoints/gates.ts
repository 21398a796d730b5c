import type { Target } from '../../targets/target'

/** Which scripts with source maps are held before they run. */
export type GateMode = 'none' | 'project' | 'all'

const owner = 'debugger:gates'

/**
 * Holds a script that has a source map until its breakpoints are bound. V8's own instrumentation covers ES
 * modules and `vm` scripts, but not a function's body, which a CommonJS module is. Those are caught in Node's
 * loader, between compiling and calling.
 */
export class Gates {
  private mode: GateMode = 'none'
  private ids: string[] = []
  private readonly everUsed = new Set<string>()

  constructor(private readonly target: Target) {}

  has(protocolId: string): boolean {
    return this.everUsed.has(protocolId)
  }

  async set(mode: GateMode): Promise<void> {
    if (mode === this.mode) return
    this.mode = mode
    const { connection, agent } = this.target
    await Promise.all(
      this.ids
        .splice(0)
        .map((breakpointId) => connection.send('Debugger.removeBreakpoint', { breakpointId })),
    )
    if (mode === 'none') return

    const handles = await agent.call('debugger.loaderFunctions', { owner })
    const inProject = mode === 'all' ? 'true' : `!/[\\\\/]node_modules[\\\\/]/.test(arguments[0])`
    const atCall = async (handle: string | undefined, condition: string) =>
      handle === undefined
        ? undefined
        : connection.send('Debugger.setBreakpointOnFunctionCall', {
            objectId: await agent.objectIdOf(handle, owner),
            condition,
          })
    const set = await Promise.all([
      connection.send('Debugger.setInstrumentationBreakpoint', {
        instrumentation: 'beforeScriptWithSourceMapExecution',
      }),
      atCall(handles.commonJs, `${inProject} && /sourceMappingURL=/.test(arguments[1])`),
      atCall(handles.compileFunction, `typeof arguments[0] === 'function'`),
    ])
    this.ids = set.flatMap((gate) => gate?.breakpointId ?? [])
    for (const id of this.ids) this.everUsed.add(id)
  }
}
