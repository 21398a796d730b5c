import type { CommandInput, CommandOutput, EventName, Events, WorkbenchCommandName } from '../shared/contract'
import type { Problem } from '../shared/contract/settings'
import type { WorkbenchSettings } from './settings'
import type { Targets } from './targets/targets'

export type Emit = <Name extends EventName>(event: Name, payload: Events[Name]) => void
export type Run = <Name extends WorkbenchCommandName>(
  name: Name,
  input: CommandInput<Name>,
) => Promise<CommandOutput<Name>>

/** What every feature of the runtime is given. */
export interface Parts {
  dataDir: string
  /** With no window there is nobody to ask, so values are saved unasked. */
  headless: boolean
  emit: Emit
  /** For what goes wrong in the background, with no command to fail. */
  report(problem: Problem): void
  settings: WorkbenchSettings
  targets: Targets
  /** Calls any feature's command. Not while the features are still being created. */
  run: Run
}
