import type { DebuggerOptions } from '../../shared/contract/debugger'
import type { Target } from '../targets/target'
import type { ReplacedLines, ScriptCopy } from './api'
import { Binder, type BinderParts } from './breakpoints/binder'
import { Execution, type ExecutionParts } from './execution/execution'
import { Mappings } from './sources/mappings'
import { Scripts } from './sources/scripts'
import { TargetFiles } from './sources/target-files'

type Wiring = Omit<
  BinderParts & ExecutionParts,
  'target' | 'scripts' | 'files' | 'binder' | 'changed' | 'folders'
> & {
  bindingsChanged(): void
  stateChanged: ExecutionParts['changed']
}

const asyncStackDepth = 32

/** The debugger's side of one target. */
export class Session {
  readonly files: TargetFiles
  readonly scripts: Scripts
  readonly binder: Binder
  readonly execution: Execution
  readonly replaced = new Set<ReplacedLines>()
  private applied: Pick<DebuggerOptions, 'exceptions' | 'asyncStacks'> = {
    exceptions: 'none',
    asyncStacks: false,
  }

  constructor(
    readonly target: Target,
    private readonly wiring: Wiring,
  ) {
    const files = new TargetFiles(target)
    const scripts = new Scripts(target, files, wiring.report)
    const folders = () => [...wiring.options().folders, process.cwd()]
    const binder = new Binder({ ...wiring, target, scripts, files, folders, changed: wiring.bindingsChanged })
    this.execution = new Execution({ ...wiring, target, scripts, binder, changed: wiring.stateChanged })
    this.files = files
    this.scripts = scripts
    this.binder = binder
  }

  async start(): Promise<void> {
    // The cache keeps the text of collected scripts, and every evaluation is one.
    const enabled = this.target.connection.send('Debugger.enable', { maxScriptsCacheSize: 1_000_000 })
    await Promise.all([enabled.then(() => this.binder.settle()), this.applyOptions()])
  }

  async applyOptions(): Promise<void> {
    const { connection } = this.target
    const before = this.applied
    const { exceptions, asyncStacks } = this.wiring.options()
    this.applied = { exceptions, asyncStacks }
    await Promise.all([
      this.execution.applySkipping(),
      exceptions !== before.exceptions &&
        connection.send('Debugger.setPauseOnExceptions', { state: exceptions }),
      asyncStacks !== before.asyncStacks &&
        connection.send('Debugger.setAsyncCallStackDepth', { maxDepth: asyncStacks ? asyncStackDepth : 0 }),
    ])
  }

  isReplaced(file: string, line: number): boolean {
    return [...this.replaced].some(
      (lines) => lines.file === file && lines.line <= line && line <= lines.lastLine,
    )
  }

  async registerCopy({ scriptId, originalScriptId, mappings }: ScriptCopy): Promise<void> {
    const original = this.scripts.get(originalScriptId)
    const section = { mappings, offset: { lineNumber: 0, columnNumber: 0 }, firstSource: 0, firstName: 0 }
    await original.prepare()
    this.scripts.get(scriptId).copyOf = { original, mappings: await Mappings.decode([section]) }
    await this.binder.settle()
  }
}
