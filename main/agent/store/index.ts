import type { AgentHandlers } from '../../../shared/contract/define'
import type { storeAgentCalls } from '../../../shared/contract/store'
import { WorkbenchError } from '../../../shared/failure'
import { valueLimits } from '../../../shared/values/limits'
import type { AgentChests } from '../chests/api'
import type { Agent } from '../core/agent'
import { installCapturing } from './capturing'
import { changeSignal, openVariables, type ShelvedVariable } from './persisted/shelf'
import { installPersisted } from './persisted/without-library'
import { installReviving } from './reviving'

function variableIn(file: string): ShelvedVariable {
  const variable = openVariables().find((open) => open.file === file)
  if (variable) return variable
  throw new WorkbenchError('PersistedNotOpenError', 'The program has closed this persisted variable.')
}

export function installStore(
  agent: Agent,
  { chests }: { chests: AgentChests; [earlierPart: string]: unknown },
): { handlers: AgentHandlers<typeof storeAgentCalls> } {
  let isChangeAnnounced = false
  function announceChange(): void {
    if (isChangeAnnounced) return
    isChangeAnnounced = true
    agent.emit('persisted.changed', {})
  }
  installPersisted(agent)
  agent.exposed[changeSignal] = announceChange
  if (openVariables().length > 0) announceChange()

  return {
    handlers: {
      ...installCapturing(agent, chests),
      ...installReviving(agent),
      'persisted.list': () => {
        isChangeAnnounced = false
        const variables = openVariables().slice(0, valueLimits.pageRows)
        return variables.map((variable) => ({ ...variable.outline(), file: variable.file }))
      },
      'persisted.parts': ({ file, path, offset, count }) => variableIn(file).parts(path, offset, count),
      'persisted.read': ({ file, path, owner }) =>
        agent.keep(
          agent.limited(() => variableIn(file).read(path)),
          owner,
        ),
      'persisted.write': ({ file, path, handle }) =>
        agent.limited(() => variableIn(file).write(path, agent.handles.resolve(handle))),
      'persisted.delete': ({ file, path }) => void agent.limited(() => variableIn(file).delete(path)),
    },
  }
}
