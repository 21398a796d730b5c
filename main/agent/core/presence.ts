import { agentGlobal } from '../../../shared/own-scripts'
import { realGlobal } from '../values/own-session'
import type { Agent } from './agent'

/** The agent of the workbench that is attached now. The library is a bundle of its own, and finds it so. */
export function attachedAgent(): Agent | undefined {
  return (realGlobal() as Record<string, { agent?: Agent } | undefined>)[agentGlobal]?.agent
}
