import type { chestAgentCalls } from '../../../shared/contract/chests'
import type { AgentHandlers } from '../../../shared/contract/define'

export interface Stored {
  /** The entry's id, as the registry will know it. */
  entry: string
  chest: string
  weak: boolean
  value: unknown
  /** `workbench` is the window, or code run from the playground or an inspector. */
  by: 'program' | 'workbench'
}

/** What the other parts of the agent can do with chests. */
export interface AgentChests {
  handlers: AgentHandlers<typeof chestAgentCalls>
  /** Called inside the call that makes an entry. A new listener first hears of those that are there. */
  onStored(listener: (stored: Stored) => void): void
  /** The value of an entry that lives in this process. */
  read(entry: string): { value: unknown } | undefined
  /** Sends waiting changes, so that the registry knows an entry before an event that names it. */
  flush(): void
  /** Stores in the chest of that name, made if need be, under a generated key. Gives the key. */
  collect(chestName: string, value: unknown): string
}
