import type { TargetInfo } from '../../shared/contract/targets'
import { call } from '../bridge'
import { type Command, command } from '../shell/commands'
import type { Context } from '../shell/subjects'
import { activateTarget, activeTarget, useTargets } from '../shell/targets'
import { withProgress } from '../ui/progress'
import { describeRecent, launchDemo, reopen, restart } from './actions'
import { showAttachDialog } from './attach-dialog'
import { showLaunchDialog } from './launch-dialog'
import { clearOutput, outputText } from './output-store'

function targetIn({ target }: Context): TargetInfo | undefined {
  return target === undefined ? activeTarget() : useTargets.getState().targets.find(({ id }) => id === target)
}

/** A command on the target whose tab was clicked, or else on the active one. */
function onTarget(
  declared: Pick<Command, 'id' | 'title' | 'icon' | 'keys' | 'menus'>,
  applies: (target: TargetInfo) => boolean,
  run: (target: TargetInfo) => unknown,
): Command {
  return command({
    menus: ['Target', 'target'],
    ...declared,
    enabled(context) {
      const target = targetIn(context)
      return target !== undefined && applies(target)
    },
    run(context) {
      const target = targetIn(context)
      return target && run(target)
    },
  })
}

function waitFor(doing: string, name: 'targets.stop' | 'targets.detach' | 'targets.close') {
  return ({ id, title }: TargetInfo) => withProgress(`${doing} ${title}…`, () => call(name, { target: id }))
}

function activateNeighbour(step: number): void {
  const { targets, activeId } = useTargets.getState()
  const next = targets.at((targets.findIndex(({ id }) => id === activeId) + step) % targets.length)
  if (next) activateTarget(next.id)
}

const isProgram = ({ origin }: TargetInfo): boolean => origin !== 'scratch'
const opening = { menus: ['Target'], group: 1 }
const switching = { menus: ['Target'], group: 7 }

export const commands: Command[] = [
  command({
    id: 'targets.attach',
    title: 'Attach…',
    icon: 'plug',
    keys: ['Mod+Shift+A'],
    ...opening,
    run: showAttachDialog,
  }),
  command({
    id: 'targets.launch',
    title: 'Launch…',
    icon: 'rocket',
    keys: ['Mod+Shift+N'],
    ...opening,
    run: showLaunchDialog,
  }),
  command({
    id: 'targets.recent',
    title: 'Open recent',
    icon: 'history',
    ...opening,
    items: async () =>
      (await call('targets.recent')).map((recent) => ({
        ...describeRecent(recent),
        run: () => reopen(recent),
      })),
  }),
  command({ id: 'targets.demo', title: 'Try the demo', icon: 'beaker', ...opening, run: launchDemo }),
  onTarget(
    { id: 'targets.restart', title: 'Restart', icon: 'debug-restart', keys: ['Mod+Shift+F5'] },
    ({ controlled }) => controlled,
    restart,
  ),
  onTarget(
    { id: 'targets.stop', title: 'Stop', icon: 'debug-stop', keys: ['Shift+F5'] },
    (target) => target.controlled && isProgram(target),
    waitFor('Stopping', 'targets.stop'),
  ),
  onTarget(
    { id: 'targets.detach', title: 'Detach', icon: 'debug-disconnect' },
    (target) => target.state !== 'ended' && isProgram(target),
    waitFor('Detaching from', 'targets.detach'),
  ),
  onTarget(
    { id: 'targets.close', title: 'Close target', icon: 'close' },
    isProgram,
    waitFor('Closing', 'targets.close'),
  ),
  command({
    id: 'targets.next',
    title: 'Next target',
    keys: ['Mod+Alt+PageDown'],
    ...switching,
    run: () => activateNeighbour(1),
  }),
  command({
    id: 'targets.previous',
    title: 'Previous target',
    keys: ['Mod+Alt+PageUp'],
    ...switching,
    run: () => activateNeighbour(-1),
  }),
  command({
    id: 'targets.copyOutput',
    title: 'Copy the program’s output',
    icon: 'copy',
    run: () => call('app.writeClipboard', { text: outputText() }),
  }),
  onTarget(
    { id: 'targets.clearOutput', title: 'Clear the program’s output', icon: 'clear-all', menus: [] },
    () => true,
    ({ id }) => clearOutput(id),
  ),
]
