import type { chestCommands } from '../../shared/contract/chests'
import type { Handlers } from '../../shared/contract/define'

export function createChests(_parts: object): { handlers: Handlers<typeof chestCommands> } {
  return { handlers: {} as never }
}
