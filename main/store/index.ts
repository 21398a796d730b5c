import type { Handlers } from '../../shared/contract/define'
import type { storeCommands } from '../../shared/contract/store'

export function createStore(_parts: object): { handlers: Handlers<typeof storeCommands> } {
  return { handlers: {} as never }
}
