import type { Owner } from '../../shared/values/value'
import { installChests } from './chests'
import { Agent } from './core/agent'
import { callReceiver, coreHandlers } from './core/calls'
import { installGlobals } from './core/globals'
import { keepLastMoment } from './core/last-moment'
import { attachedAgent } from './core/presence'
import { installDebugger } from './debugger'
import { installInspector } from './inspector'
import { installLinks } from './links'
import { installOutput } from './output'
import { installPlayground } from './playground'
import { installStore } from './store'
import { installValues } from './values'
import { standingReaders } from './values/quiet-reading'

/** If the workbench is killed, its handle to the lease goes, the lease is collected, and the agent cleans up. */
const orphans = new FinalizationRegistry<Agent>((agent) => agent.dispose())

function installParts(agent: Agent): (request: string) => string {
  installGlobals(agent)
  keepLastMoment(agent)
  Object.assign(agent.exposed, {
    orphans,
    standingReaders,
    hold: (owner: Owner, value: unknown) => agent.handles.hold(owner, value),
  })
  const values = installValues(agent)
  const output = installOutput(agent)
  const playground = installPlayground(agent)
  const debug = installDebugger(agent, { playground })
  const chests = installChests(agent, { playground, debugger: debug })
  const store = installStore(agent, { playground, debugger: debug, chests })
  const links = installLinks(agent, { playground, debugger: debug, chests, store })
  const inspector = installInspector(agent, { playground, debugger: debug, chests, store, links })
  return callReceiver(agent, {
    ...coreHandlers(agent),
    ...values.handlers,
    ...output.handlers,
    ...playground.handlers,
    ...debug.handlers,
    ...chests.handlers,
    ...store.handlers,
    ...links.handlers,
    ...inspector.handlers,
  })
}

/** Gives the lease, which only main's protocol handle keeps alive. */
export function install(target: string, send: (message: string) => void): object {
  const earlier = attachedAgent()
  earlier?.emit('core.replaced', {})
  earlier?.dispose()

  const agent = new Agent(target, send)
  try {
    agent.exposed[target] = { call: installParts(agent), resolve: agent.handles.resolve.bind(agent.handles) }
    const lease = {}
    orphans.register(lease, agent)
    return lease
  } catch (error) {
    agent.dispose()
    throw error
  }
}
