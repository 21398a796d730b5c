import { join, resolve } from 'node:path'
import type { Handlers } from '../../shared/contract/define'
import type { Launch, targetCommands } from '../../shared/contract/targets'
import { WorkbenchError } from '../../shared/failure'
import type { Parts } from '../parts'
import { Attacher } from './attach'
import { sweepFrameEvaluations } from './frame-evaluations'
import { launchError } from './launch-command'
import { LaunchedProgram } from './launched-program'
import { listNodeProcesses, openInspectorOf } from './node-processes'
import { Output } from './output'
import { reattach } from './reattach'
import { openRecents } from './recents'
import { Scratch } from './scratch'
import type { Target, TargetControl } from './target'
import { followWorkers } from './workers'

export interface TargetCommands {
  handlers: Handlers<typeof targetCommands>
  close(): Promise<void>
}

export async function createTargetCommands(
  parts: Parts,
  resourcesDir: string | undefined,
): Promise<TargetCommands> {
  const { targets } = parts
  const attacher = new Attacher(targets)
  const scratch = new Scratch(targets)
  const launched = new Set<LaunchedProgram>()
  const recents = await openRecents(parts)
  targets.scratch = () => scratch.get()
  targets.onAttach((target) => followWorkers(target, targets))
  targets.onAttach(sweepFrameEvaluations)
  targets.onEnded((target) => reattach(target, targets, attacher))

  function launch(spec: Launch, output = new Output()): Promise<Target> {
    if (!targets.acceptsNew) throw launchError('The workbench is closing.')
    const startAgain = (): Promise<Target> => {
      output.add('workbench', 'Restarted.\n')
      return launch(spec, output)
    }
    const program: LaunchedProgram = new LaunchedProgram(spec, targets, output, startAgain, () =>
      launched.delete(program),
    )
    launched.add(program)
    return program.started
  }

  function controlOf(id: string, action: string): TargetControl {
    const { seed, info } = targets.get(id)
    if (seed.control) return seed.control
    throw new WorkbenchError(
      'NotLaunchedError',
      `The workbench did not start ${info.title}, so it cannot ${action}.`,
    )
  }

  function detach(target: Target): Promise<void> {
    if (target.seed.origin === 'launched') target.seed.control?.retire?.()
    return targets.leave(target, 'detach')
  }

  const attachedPids = (): number[] => targets.all().map(({ facts }) => facts.pid)

  return {
    handlers: {
      'targets.list': () => targets.list(),
      'targets.scratch': async () => (await scratch.get()).info,

      async 'targets.attach'({ address, allowRemote }) {
        const target = await attacher.attachTo(address, allowRemote)
        recents.add({ kind: 'attach', address: target.seed.address })
        return target.info
      },

      async 'targets.launch'(given) {
        const spec = { ...given, cwd: resolve(given.cwd || '.') }
        const target = await launch(spec)
        recents.add({ kind: 'launch', launch: spec })
        return target.info
      },

      async 'targets.demo'() {
        if (resourcesDir === undefined) throw launchError('The demo comes with the app.')
        return (await launch({ kind: 'script', program: 'shop.js', cwd: join(resourcesDir, 'demo') })).info
      },

      'targets.detach': ({ target }) => detach(targets.get(target)),
      'targets.stop': ({ target }) => controlOf(target, 'stop it').stop(),
      'targets.restart': async ({ target }) => (await controlOf(target, 'restart it').restart()).info,
      'targets.input': ({ target, text }) => controlOf(target, 'write to its input').write(text),

      async 'targets.close'({ target: id }) {
        const target = targets.get(id)
        const { origin, control } = target.seed
        const isLast = !targets
          .all()
          .some((other) => other !== target && other.seed.control === control && !other.seed.parent)
        await (control && origin !== 'child' && isLast ? control.stop() : detach(target))
        targets.remove(target)
      },

      'targets.output': ({ target }) => targets.get(target).output.read(),
      'targets.clearOutput': ({ target }) => targets.get(target).output.clear(),
      'targets.recent': () => recents.list(),
      'targets.processes': () => listNodeProcesses(attachedPids()),

      async 'targets.attachProcess'({ pid }) {
        const target = await attacher.attach(await openInspectorOf(pid, attachedPids()))
        if (target.facts.pid === pid) return target.info
        await detach(target)
        targets.remove(target)
        throw new WorkbenchError(
          'NoInspectorError',
          `${target.seed.address} belongs to process ${target.facts.pid}, not to ${pid}.`,
        )
      },
    },

    async close() {
      targets.refuseNew()
      const attached = targets.all().filter(({ seed }) => seed.origin === 'attached')
      await Promise.all([
        ...attached.map(detach),
        ...[...launched].map((program) => program.stop()),
        scratch.stop(),
      ])
      await recents.flush()
    },
  }
}
