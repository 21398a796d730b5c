import { agentGlobal } from '../../../shared/own-scripts'
import { defineProperty, deleteProperty } from '../values/intrinsics'
import { realGlobal } from '../values/own-session'
import { ownValue } from '../values/properties'
import type { Agent } from './agent'

/** Puts the agent's hidden global into the main context, and into `vm` contexts on demand, until it goes. */
export function installGlobals(agent: Agent): void {
  let globals: WeakRef<object>[] = []
  const enter = (global: object): void => {
    if (!defineProperty(global, agentGlobal, { value: agent.exposed, configurable: true })) {
      throw new Error('The global object is frozen, so the workbench cannot work in this program.')
    }
    globals = [...globals.filter((known) => known.deref()), new WeakRef(global)]
  }
  agent.exposed.enter = (global: Record<string, unknown>): void => {
    enter(global)
    if ('Chest' in global) return
    const value = agent.names.get('Chest')
    defineProperty(global, 'Chest', { value, configurable: true, writable: true })
  }
  enter(realGlobal())
  agent.onDispose(() => {
    for (const global of globals.map((known) => known.deref() ?? {})) {
      deleteProperty(global, agentGlobal)
      if (global !== realGlobal() && ownValue(global, 'Chest') === agent.names.get('Chest'))
        deleteProperty(global, 'Chest')
    }
  })
}
