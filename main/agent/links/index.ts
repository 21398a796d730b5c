import type { AgentHandlers } from '../../../shared/contract/define'
import type { linkAgentCalls } from '../../../shared/contract/links'

export function installLinks(
  _agent: object,
  _earlier: object,
): { handlers: AgentHandlers<typeof linkAgentCalls> } {
  return { handlers: {} as never }
}
