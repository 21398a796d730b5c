import { processChests } from '../../chests/process-chests'
import type { Agent } from '../../core/agent'
import { type PersistedOptions, type PersistedVariable, persisted } from '.'

/** Gives `Chest.persisted` to a process without the library. What the playground opened is closed on detach. */
export function installPersisted(agent: Agent): void {
  const { Chest, isImported } = processChests()
  if (isImported) return
  const fromPlayground: PersistedVariable<unknown>[] = []
  Object.assign(Chest, {
    persisted(name: string | number, options: PersistedOptions<unknown>): PersistedVariable<unknown> {
      const variable = persisted(name, options)
      if (agent.acting) fromPlayground.push(variable)
      return variable
    },
  })
  agent.onDispose(() => {
    for (const variable of fromPlayground) variable.close().catch(agent.report)
  })
}
