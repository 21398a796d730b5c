import { create } from 'zustand'
import type {
  Breakpoint,
  DebuggerOptions,
  ExecutionState,
  Frame,
  Pause,
} from '../../shared/contract/debugger'
import { placeLabel } from '../../shared/debugger/source-files'
import { call, on } from '../bridge'
import { activateTarget, publishFrame, useTargets } from '../shell/targets'

interface DebuggerState {
  executions: Record<string, ExecutionState | undefined>
  /** A pause stays here during a step, so that the panels do not flicker. */
  pauses: Record<string, Pause | undefined>
  /** Grows when the variables of a pause may have changed. */
  revision: number
  breakpoints: Breakpoint[]
  options: DebuggerOptions
}

const running: ExecutionState = { state: 'running' }

export const useDebugger = create<DebuggerState>(() => ({
  executions: {},
  pauses: {},
  revision: 0,
  breakpoints: [],
  options: { exceptions: 'none', asyncStacks: false, skipLibraries: true, watches: [], folders: [] },
}))

export function executionOf(target: string | undefined): ExecutionState {
  return useDebugger.getState().executions[target ?? ''] ?? running
}

export function useExecution(target: string | undefined): ExecutionState {
  return useDebugger(({ executions }) => executions[target ?? ''] ?? running)
}

export const useActiveId = (): string | undefined => useTargets(({ activeId }) => activeId)

export function useActivePause(): Pause | undefined {
  const target = useActiveId()
  return useDebugger(({ pauses }) => pauses[target ?? ''])
}

export function selectedFrame(pause: Pause | undefined): Frame | undefined {
  return pause?.frames[pause.selected]
}

export async function changeOptions(changes: Partial<DebuggerOptions>): Promise<void> {
  await call('debugger.changeOptions', changes)
}

function setExecution(target: string, execution: ExecutionState): void {
  const earlier = useDebugger.getState().pauses[target]
  const pause =
    execution.state === 'paused' ? execution.pause : execution.state === 'stepping' ? earlier : undefined
  useDebugger.setState(({ executions, pauses }) => ({
    executions: { ...executions, [target]: execution.state === 'running' ? undefined : execution },
    pauses: { ...pauses, [target]: pause },
  }))
  if (pause === earlier) return
  const frame = selectedFrame(pause)
  publishFrame(target, frame && { name: frame.name, place: placeLabel(frame) })
  // A target that pauses comes to the front, unless the person is at work on another pause.
  const { activeId = '' } = useTargets.getState()
  if (pause && !earlier && !useDebugger.getState().pauses[activeId]) activateTarget(target)
}

export async function followDebugger(): Promise<void> {
  const revise = ({ target }: { target: string }) => {
    if (executionOf(target).state === 'paused')
      useDebugger.setState(({ revision }) => ({ revision: revision + 1 }))
  }
  on('debugger.stateChanged', ({ target, execution }) => setExecution(target, execution))
  on('debugger.variablesChanged', revise)
  on('values.stale', revise)
  on('debugger.breakpointsChanged', (breakpoints) => useDebugger.setState({ breakpoints }))
  on('debugger.optionsChanged', (options) => useDebugger.setState({ options }))

  const [breakpoints, options, targets] = await Promise.all([
    call('debugger.breakpoints'),
    call('debugger.options'),
    call('targets.list'),
  ])
  useDebugger.setState({ breakpoints, options })
  await Promise.all(
    targets.map(async ({ id }) => setExecution(id, await call('debugger.state', { target: id }))),
  )
}
