import type { Handlers } from '../../shared/contract/define'
import type { inspectorCommands } from '../../shared/contract/inspector'
import type { Debugger } from '../debugger/api'
import type { Links } from '../links'
import type { Parts } from '../parts'
import { Edits } from './edits'
import { followTarget } from './following'
import { Inspections } from './inspections'
import { jobCommands } from './job-commands'
import { Jobs } from './jobs'
import { MethodEdits } from './method-edits'
import { restWhileDebugging } from './resting'

export function createInspector<Given extends Parts & { debug: Debugger; links: Links }>(
  parts: Given,
): {
  handlers: Handlers<typeof inspectorCommands>
} {
  const { debug, emit, targets } = parts
  const inspections = new Inspections(parts)
  const jobs = new Jobs(emit)
  const edits = new Edits(parts, inspections, (target) => {
    debug.variablesChanged(target)
    emit('values.stale', { target })
  })
  const methods = new MethodEdits(parts, inspections, edits)
  const isResting = restWhileDebugging(parts, inspections)
  const agentOf = (id: string) => inspections.targetOf(id).agent
  targets.onAttach((target) => followTarget(target, inspections, edits, parts))

  return {
    handlers: {
      ...jobCommands(parts, inspections, jobs),
      'inspector.open': ({ ref, path }) => inspections.open(ref, path),
      'inspector.list': () => inspections.list(),
      'inspector.close'({ id }) {
        jobs.cancel(id)
        methods.forget(id)
        return inspections.close(id)
      },

      'inspector.ask': ({ id, query }) => agentOf(id).call('inspector.ask', { owner: id, query }),
      'inspector.watch'({ id, watch, query }) {
        const target = inspections.targetOf(id)
        return target.agent.call('inspector.watch', { owner: id, watch, query, rests: isResting(target.id) })
      },
      async 'inspector.unwatch'({ id, watch }) {
        // The watches of a closed window or an ended target have stopped already.
        const target = targets.find(inspections.find(id)?.value.target ?? '')
        await target?.agent.call('inspector.unwatch', { owner: id, watch }).catch(target.fault)
      },
      'inspector.source': ({ id, handle }) => methods.sourceToShow(id, handle),
      'inspector.runView': ({ id, title }) =>
        agentOf(id).call('inspector.runView', { owner: id, handle: inspections.get(id).value.handle, title }),

      'inspector.edit': ({ id, handle, change }) => edits.change(id, handle, change),
      'inspector.expression': ({ id, ...row }) =>
        agentOf(id).call('inspector.expression', { owner: id, ...row }),
      'inspector.undo': ({ id, edit }) => edits.undo(id, edit),
      'inspector.method': (address) => methods.describe(address),
      'inspector.editMethod': ({ source, scope, ...address }) => methods.edit(address, source, scope),
      'inspector.difference': ({ id, edit }) => methods.difference(id, edit),
      'inspector.writeSource': ({ id, edit }) => methods.write(id, edit),
    },
  }
}
