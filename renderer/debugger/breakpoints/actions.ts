import type { Breakpoint, Place } from '../../../shared/contract/debugger'
import { call } from '../../bridge'
import { useDebugger } from '../store'
import { shownLineOf } from './looks'

export function breakpointAt({ file, line }: Place): Breakpoint | undefined {
  const inFile = useDebugger.getState().breakpoints.filter((breakpoint) => breakpoint.file === file)
  return inFile.find((one) => shownLineOf(one) === line) ?? inFile.find((one) => one.line === line)
}

export function removeBreakpoints(breakpoints: Breakpoint[]): Promise<void> {
  return call('debugger.removeBreakpoints', { ids: breakpoints.map(({ id }) => id) })
}

export async function toggleBreakpoint({ file, line }: Place): Promise<void> {
  const existing = breakpointAt({ file, line })
  await (existing ? removeBreakpoints([existing]) : call('debugger.setBreakpoint', { file, line }))
}

export async function setEnabled(
  { file, line, condition, action }: Breakpoint,
  enabled: boolean,
): Promise<void> {
  await call('debugger.setBreakpoint', { file, line, condition, action, enabled })
}
