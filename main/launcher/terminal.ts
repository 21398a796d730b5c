import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { messageOf, WorkbenchError } from '../../shared/failure'

/** Progress goes to stderr, which leaves stdout to what was asked for. */
export function say(text: string): void {
  console.error(text)
}

export function setupError(message: string): WorkbenchError {
  return new WorkbenchError('SetupError', message)
}

/** How a process ended. Throws if it could not be started. */
export function endOf(child: ChildProcess): Promise<[code: number | null, signal: NodeJS.Signals | null]> {
  return once(child, 'close').then(
    ([code, signal]) => [code, signal],
    (error) => Promise.reject(setupError(`${child.spawnfile} could not be run (${messageOf(error)}).`)),
  )
}

export interface ToolOptions {
  cwd?: string
  env?: NodeJS.ProcessEnv
  /** Drops what it writes to stdout; its errors still show. */
  quiet?: boolean
}

/** Runs a tool to its end on our terminal, and throws if it fails. */
export async function runTool(command: string, args: string[], { quiet, ...options }: ToolOptions = {}) {
  const child = spawn(command, args, {
    ...options,
    stdio: ['ignore', quiet ? 'ignore' : 'inherit', 'inherit'],
  })
  const [code, signal] = await endOf(child)
  if (code !== 0)
    throw setupError(`\`${[command, ...args].join(' ')}\` failed (${signal ?? `exit code ${code}`}).`)
}
