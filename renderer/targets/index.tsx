import { call } from '../bridge'
import { CommandButton } from '../shell/command-button'
import type { Feature } from '../shell/feature'
import { useActiveTarget, useTargets } from '../shell/targets'
import { attempt } from '../ui/notices'
import { commands } from './commands'
import { OutputActions, OutputPanel } from './output-panel'
import { followOutput } from './output-store'
import { StartPage } from './start-page'
import { TargetStatus } from './target-status'
import { TargetTabs } from './target-tabs'

function TargetButtons() {
  const target = useActiveTarget()
  if (!target?.controlled) return <CommandButton id="targets.detach" />
  return (
    <>
      <CommandButton id="targets.restart" />
      <CommandButton id="targets.stop" />
    </>
  )
}

export const feature: Feature = {
  commands,
  watches: [useTargets],
  panels: [
    { id: 'targets', place: 'top', title: 'Targets', order: 10, Component: TargetTabs },
    { id: 'targetButtons', place: 'toolbar', title: 'Target', order: 90, Component: TargetButtons },
    { id: 'start', place: 'source', title: 'Start', order: 90, Component: StartPage },
    {
      id: 'output',
      place: 'bottom',
      title: 'Program output',
      order: 60,
      Component: OutputPanel,
      Actions: OutputActions,
    },
    { id: 'targetStatus', place: 'status', title: 'Target', order: 60, Component: TargetStatus },
  ],
  start() {
    followOutput()
    void attempt(() => call('targets.scratch'))
  },
}
