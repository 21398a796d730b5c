import type { AgentHandlers } from '../../../shared/contract/define'
import type { inspectorAgentCalls } from '../../../shared/contract/inspector'

export function installInspector(
  _agent: object,
  _earlier: object,
): { handlers: AgentHandlers<typeof inspectorAgentCalls> } {
  return { handlers: {} as never }
}
