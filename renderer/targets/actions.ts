import type { Launch, NodeProcess, Recent, TargetInfo } from '../../shared/contract/targets'
import { WorkbenchError } from '../../shared/failure'
import { call } from '../bridge'
import { showPanel } from '../shell/panels'
import { activateTarget } from '../shell/targets'
import { confirm } from '../ui/dialog'
import { withProgress } from '../ui/progress'

async function bringToFront(opening: Promise<TargetInfo>): Promise<true> {
  activateTarget((await opening).id)
  return true
}

/** These resolve with `false` when the person thought better of it. */
export async function attachTo(address: string): Promise<boolean> {
  try {
    return await bringToFront(call('targets.attach', { address }))
  } catch (error) {
    if (!(error instanceof WorkbenchError) || error.name !== 'RemoteAddressError') throw error
    const question = {
      title: 'Attach over the network?',
      message: error.message,
      action: 'Attach anyway',
      danger: true,
    }
    return (await confirm(question)) && bringToFront(call('targets.attach', { address, allowRemote: true }))
  }
}

export async function attachToProcess({ pid, address }: NodeProcess): Promise<boolean> {
  const question = {
    title: `Open the inspector of process ${pid}?`,
    message:
      'It was started without --inspect. A signal (SIGUSR1) makes Node open its inspector on a local port, which stays open until the process ends.',
    action: 'Open and attach',
  }
  if (address === undefined && !(await confirm(question))) return false
  return bringToFront(call('targets.attachProcess', { pid }))
}

export async function launch(spec: Launch): Promise<boolean> {
  await bringToFront(call('targets.launch', spec))
  showPanel('output')
  return true
}

export function launchDemo(): Promise<boolean> {
  return withProgress('Starting the demo…', () => bringToFront(call('targets.demo')))
}

export function reopen(recent: Recent): Promise<boolean> {
  return recent.kind === 'attach'
    ? withProgress(`Attaching to ${recent.address}…`, () => attachTo(recent.address))
    : withProgress(`Launching ${recent.launch.program}…`, () => launch(recent.launch))
}

export function restart(target: TargetInfo): Promise<boolean> {
  return withProgress(`Restarting ${target.title}…`, () =>
    bringToFront(call('targets.restart', { target: target.id })),
  )
}

export function describeRecent(recent: Recent): { icon: string; label: string; detail: string } {
  if (recent.kind === 'attach') return { icon: 'plug', label: recent.address, detail: '' }
  const { kind, program, args = [], cwd = '' } = recent.launch
  return {
    icon: 'rocket',
    label: [kind === 'npm' ? `npm run ${program}` : program, ...args].join(' '),
    detail: cwd,
  }
}
