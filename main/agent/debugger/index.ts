import type { debuggerAgentCalls } from '../../../shared/contract/debugger'
import type { AgentHandlers } from '../../../shared/contract/define'

export function installDebugger(
  _agent: object,
  _earlier: object,
): { handlers: AgentHandlers<typeof debuggerAgentCalls> } {
  return { handlers: {} as never }
}
