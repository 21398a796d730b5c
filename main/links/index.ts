import type { Handlers } from '../../shared/contract/define'
import type { linkCommands } from '../../shared/contract/links'

export function createLinks(_parts: object): { handlers: Handlers<typeof linkCommands> } {
  return { handlers: {} as never }
}
