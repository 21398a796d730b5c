import type { AgentHandlers } from '../../../shared/contract/define'
import type { inspectorAgentCalls, ValuePath } from '../../../shared/contract/inspector'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Owner } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { inspect, reflect } from '../mirrors'
import { Answers } from './answers'
import { type Earlier, editHandlers } from './edits'
import { Jobs } from './jobs'
import { Watches } from './live/watches'
import { Owned } from './owned'
import { Table } from './table/table'
import { runCustomView } from './views/custom-views'

/** Lets code open windows. A loop that asks for thousands costs no more than one that asks for a few. */
function windowOpener(agent: Agent): (value: unknown, path?: ValuePath) => void {
  const waiting = new Set<Owner>()
  let requests = 0
  agent.handles.onRelease((owner) => waiting.delete(owner))
  return (value, path) => {
    if (agent.disposed || waiting.size > inspectorLimits.windowsFromCode) return
    const owner = `inspector:request-${++requests}`
    waiting.add(owner)
    agent.emit('inspector.requested', { owner, handle: agent.handles.hold(owner, value), path })
  }
}

export function installInspector<Given extends Earlier>(
  agent: Agent,
  earlier: Given,
): { handlers: AgentHandlers<typeof inspectorAgentCalls> } {
  agent.names.set('reflect', reflect).set('inspect', inspect)
  agent.exposed.openInspector = windowOpener(agent)

  const tables = new Owned<unknown, Table>(agent)
  function tableOf(owner: Owner, collection: unknown): Table {
    const table = tables.of(owner).get(collection) ?? new Table(collection as object)
    tables.of(owner).set(collection, table)
    return table
  }
  const answers = new Answers(agent, tableOf)
  const watches = new Watches(agent, answers)
  const jobs = new Jobs(agent, tableOf)

  // Any call or evaluation may have changed what windows show, but for those that are known to only read.
  let hasOnlyRead = false
  function reading<Input, Reply>(handler: (input: Input) => Reply): (input: Input) => Reply {
    return (input) => {
      hasOnlyRead = true
      return handler(input)
    }
  }
  agent.onFlush(() => {
    if (!hasOnlyRead) watches.lookNow()
    hasOnlyRead = false
  })

  return {
    handlers: {
      ...editHandlers(agent, earlier),
      'inspector.ask': reading(({ owner, query }) => answers.to(owner, query)),
      'inspector.watch': reading(({ owner, watch, query, rests }) => {
        watches.rest(rests)
        return watches.start(owner, watch, query)
      }),
      'inspector.rest': ({ rests }) => watches.rest(rests),
      'inspector.unwatch': reading(({ owner, watch }) => watches.stop(owner, watch)),
      'inspector.slice'({ id, job }) {
        const slice = jobs.slice(id, job)
        // The last slice may have rearranged a table.
        hasOnlyRead = !slice.done
        return slice
      },
      'inspector.abandon': ({ id }) => jobs.abandon(id),
      'inspector.runView'({ owner, handle, title }) {
        const value = agent.handles.resolve(handle)
        return agent.keep(
          agent.limited(() => runCustomView(value, title)),
          owner,
        )
      },
    },
  }
}
