import type { Feature } from '../shell/feature'
import { BreakpointsActions, BreakpointsPanel } from './breakpoints/breakpoints-panel'
import { breakpointCommands } from './breakpoints/commands'
import { CallStack, CallStackActions } from './call-stack'
import { sourceCommands } from './source/commands'
import { useOpenFiles } from './source/open-files'
import { followSelectedFrame } from './source/reveal'
import { SourcePanel } from './source/source-panel'
import { ExecutionStatus, SteppingButtons, steppingCommands } from './stepping'
import { followDebugger, useDebugger } from './store'
import { variableCommands } from './variables/commands'
import { VariablesActions, VariablesPanel } from './variables/variables-panel'
import './debugger.css'

export const feature: Feature = {
  commands: [...steppingCommands, ...breakpointCommands, ...variableCommands, ...sourceCommands],
  watches: [useDebugger, useOpenFiles],
  panels: [
    {
      id: 'source',
      place: 'source',
      title: 'Source',
      order: 10,
      Component: SourcePanel,
      useShown: () => useOpenFiles(({ files }) => files.length > 0),
    },
    { id: 'stepping', place: 'toolbar', title: 'Stepping', order: 10, Component: SteppingButtons },
    {
      id: 'stack',
      place: 'right',
      title: 'Call stack',
      order: 10,
      size: '26%',
      Component: CallStack,
      Actions: CallStackActions,
    },
    {
      id: 'variables',
      place: 'right',
      title: 'Variables',
      order: 30,
      Component: VariablesPanel,
      Actions: VariablesActions,
    },
    {
      id: 'breakpoints',
      place: 'left',
      title: 'Breakpoints',
      order: 70,
      size: '16%',
      Component: BreakpointsPanel,
      Actions: BreakpointsActions,
    },
    { id: 'execution', place: 'status', title: 'Execution', order: 10, Component: ExecutionStatus },
  ],
  start() {
    followSelectedFrame()
    return followDebugger()
  },
}
