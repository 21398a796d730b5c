import type { Handlers } from '../../shared/contract/define'
import type { inspectorCommands } from '../../shared/contract/inspector'

export function createInspector(_parts: object): { handlers: Handlers<typeof inspectorCommands> } {
  return { handlers: {} as never }
}
