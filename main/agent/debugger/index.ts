import { readFileSync, statSync } from 'node:fs'
import { compileFunction } from 'node:vm'
import type { debuggerAgentCalls } from '../../../shared/contract/debugger'
import type { AgentHandlers } from '../../../shared/contract/define'
import { pauseScriptUrl } from '../../../shared/debugger/agent-protocol'
import { isSourceFile } from '../../../shared/debugger/source-files'
import type { Agent } from '../core/agent'
import { clipped } from '../values/text'
import { frameCopy } from './frame-copy'
import { Hits } from './hits'
import { loaderFunctions } from './loader'
import { PauseScopes } from './scopes'

export interface AgentDebugger {
  handlers: AgentHandlers<typeof debuggerAgentCalls>
  /** Pauses, showing the program's frame below ours. The values stand above its variables. */
  pauseProgram(description: string, values?: Record<string, unknown>): void
}

function readOwnFile(path: string, maxBytes: number): string | null {
  if (!isSourceFile(path) && !/\.(map|json)$/.test(path)) return null
  try {
    const found = statSync(path)
    return found.isFile() && found.size <= maxBytes ? readFileSync(path, 'utf8').replace(/^\uFEFF/, '') : null
  } catch {
    // Missing, or forbidden by the permission model: either way the caller says that it was not found.
    return null
  }
}

interface ChestApi {
  dictionary(): Map<string, { add(value: unknown): unknown }>
  create(name: string): { add(value: unknown): unknown }
}

export function installDebugger(agent: Agent, _earlier: object): AgentDebugger {
  const scopes = new PauseScopes(agent)
  agent.exposed.scopes = scopes
  agent.exposed.frameCopy = frameCopy
  agent.exposed.hits = new Hits(agent, (name, value) => {
    const chests = agent.names.get('Chest') as ChestApi
    ;(chests.dictionary().get(name) ?? chests.create(name)).add(value)
  })

  let stop: (() => void) | undefined
  let asked = { description: 'Paused', values: {} as Record<string, unknown> }

  return {
    pauseProgram(description, values = {}) {
      if (agent.disposed) return
      // V8 passes over a `debugger` statement in the agent's own script, which stepping skips.
      stop ??= compileFunction(`debugger\n//# sourceURL=${pauseScriptUrl}`) as () => void
      asked = { description, values }
      stop()
      asked = { description: 'Paused', values: {} }
    },
    handlers: {
      'debugger.pauseDetails': ({ owner }) => ({
        description: clipped(asked.description, 1000),
        values: Object.entries(asked.values).map(([name, value]) => ({
          name,
          value: scopes.keep(owner, value),
        })),
      }),
      'debugger.readFile': ({ path, maxBytes }) => readOwnFile(path, maxBytes),
      'debugger.loaderFunctions': ({ owner }) =>
        Object.fromEntries(
          Object.entries(loaderFunctions())
            .filter(([, found]) => found !== undefined)
            .map(([name, found]) => [name, agent.handles.hold(owner, found)]),
        ),
    },
  }
}
