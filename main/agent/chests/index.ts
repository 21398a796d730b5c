import type { chestAgentCalls } from '../../../shared/contract/chests'
import type { AgentHandlers } from '../../../shared/contract/define'

export function installChests(
  _agent: object,
  _earlier: object,
): { handlers: AgentHandlers<typeof chestAgentCalls> } {
  return { handlers: {} as never }
}
