import { WorkbenchError } from '../../shared/failure'
import { type CommandLine, helpText, parseCommandLine } from './command-line'
import { packageVersion } from './package-root'
import { say } from './terminal'

export type OpenCommandLine = Extract<CommandLine, { action: 'open' }>

/** Answers --help and --version, and leaves the rest to `open`. */
export async function launch(args: string[], cwd: string, open: (line: OpenCommandLine) => Promise<void>) {
  const line = parseCommandLine(args, cwd)
  if (line.action === 'help') console.log(helpText())
  else if (line.action === 'version') console.log(packageVersion())
  else await open(line)
}

/** Ends a command that failed: in plain words for what we foresaw, with the stack for the rest. */
export function exitWith(error: unknown): void {
  if (!(error instanceof WorkbenchError)) throw error
  const wrongUsage = error.name === 'UsageError'
  say(`chest-workbench: ${error.message}${wrongUsage ? ' See --help.' : ''}`)
  process.exitCode = wrongUsage ? 2 : 1
}
