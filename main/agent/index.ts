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
import { doubtKeyLists } from './values/own-keys'
import { standingReaders } from './values/quiet-reading'

/** Main's way in. Only main's protocol handle keeps it alive. */
export interface AgentEntry {
  call(request: string): string
  resolve(handle: string): unknown
}

/** If the workbench is killed, its handles go, the entry is collected, and the agent cleans up after itself. */
const orphans = new FinalizationRegistry<Agent>((agent) => agent.dispose())

function installParts(agent: Agent): AgentEntry['call'] {
  installGlobals(agent)
  keepLastMoment(agent)
  Object.assign(agent.exposed, {
    orphans,
    standingReaders,
    adopt(value: unknown, owner: Owner): string {
      doubtKeyLists()
      return JSON.stringify(agent.act(() => agent.keep(value, owner)))
    },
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

export function install(target: string, send: (message: string) => void): AgentEntry {
  const earlier = attachedAgent()
  earlier?.emit('core.replaced', {})
  earlier?.dispose()

  const agent = new Agent(target, send)
  try {
    const entry: AgentEntry = {
      call: installParts(agent),
      resolve: agent.handles.resolve.bind(agent.handles),
    }
    orphans.register(entry, agent)
    return entry
  } catch (error) {
    agent.dispose()
    throw error
  }
}
