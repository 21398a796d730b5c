import type { ExecutionState } from '../../shared/contract/debugger'
import { call } from '../bridge'
import { CommandButton } from '../shell/command-button'
import { type Command, command } from '../shell/commands'
import { isLive, useActiveTarget, useTargets } from '../shell/targets'
import { Dot } from '../ui/controls'
import { changeOptions, executionOf, useActiveId, useDebugger, useExecution } from './store'

const activeId = () => useTargets.getState().activeId ?? ''
const isIn =
  (...states: ExecutionState['state'][]) =>
  () =>
    isLive(activeId()) && states.includes(executionOf(activeId()).state)

function step(kind: 'over' | 'into' | 'out', key: string): Command {
  return command({
    id: `debugger.step.${kind}`,
    title: `Step ${kind}`,
    icon: `debug-step-${kind}`,
    keys: [key],
    menus: ['Debug'],
    group: 1,
    // The buttons stay lit through a step. A key that is held down repeats faster than steps end.
    enabled: isIn('paused', 'stepping'),
    run: () =>
      call('debugger.step', { target: activeId(), kind }).catch((error: Error) => {
        if (error.name !== 'NotPausedError') throw error
      }),
  })
}

function option(name: 'asyncStacks' | 'skipLibraries', title: string, icon: string): Command {
  const checked = () => useDebugger.getState().options[name]
  return command({
    id: `debugger.${name}`,
    title,
    icon,
    menus: ['Debug'],
    group: 7,
    checked,
    run: () => changeOptions({ [name]: !checked() }),
  })
}

export const steppingCommands: Command[] = [
  command({
    id: 'debugger.continue',
    title: 'Continue',
    icon: 'debug-continue',
    keys: ['F5'],
    menus: ['Debug'],
    group: 1,
    enabled: isIn('paused', 'stepping', 'pausing'),
    run: () => call('debugger.resume', { target: activeId() }),
  }),
  command({
    id: 'debugger.pause',
    title: 'Pause',
    icon: 'debug-pause',
    keys: ['F6'],
    menus: ['Debug'],
    group: 1,
    enabled: isIn('running'),
    run: () => call('debugger.pause', { target: activeId() }),
  }),
  step('over', 'F10'),
  step('into', 'F11'),
  step('out', 'Shift+F11'),
  option('asyncStacks', 'Show async call stacks', 'history'),
  option('skipLibraries', 'Skip libraries when stepping', 'library'),
]

export function SteppingButtons() {
  const isRunning = useExecution(useActiveId()).state === 'running'
  return (
    <>
      <CommandButton
        id={isRunning ? 'debugger.pause' : 'debugger.continue'}
        tone={isRunning ? undefined : 'good'}
      />
      <CommandButton id="debugger.step.over" />
      <CommandButton id="debugger.step.into" />
      <CommandButton id="debugger.step.out" />
    </>
  )
}

function statusText(execution: ExecutionState): string {
  if (execution.state === 'paused') return execution.pause.description
  if (execution.state !== 'pausing') return execution.state === 'running' ? 'Running' : 'Stepping…'
  return execution.idle ? 'Idle: it will pause at the next code of the project that runs' : 'Pausing…'
}

export function ExecutionStatus() {
  const target = useActiveTarget()
  const execution = useExecution(target?.id)
  if (target?.state !== 'attached') return null
  return (
    <span className="status-item" role="status">
      <Dot tone={execution.state === 'running' ? 'good' : 'accent'} hollow={execution.state === 'pausing'} />
      <span className="ellipsis">{statusText(execution)}</span>
    </span>
  )
}
