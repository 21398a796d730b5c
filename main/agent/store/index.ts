import type { AgentHandlers } from '../../../shared/contract/define'
import type { storeAgentCalls } from '../../../shared/contract/store'

export function installStore(
  _agent: object,
  _earlier: object,
): { handlers: AgentHandlers<typeof storeAgentCalls> } {
  return { handlers: {} as never }
}
