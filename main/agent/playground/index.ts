import { join } from 'node:path'
import type { AgentHandlers } from '../../../shared/contract/define'
import type { Completion, playgroundAgentCalls, RunSetup } from '../../../shared/contract/playground'
import { Listeners } from '../../../shared/listeners'
import { badMoment } from '../../../shared/playground/bad-moment'
import type { Agent } from '../core/agent'
import { processFacts, workingFolder } from '../core/calls'
import { kindOf } from '../values/kinds'
import { realGlobal } from '../values/own-session'
import { Bindings } from './bindings'
import { membersOf } from './completions'
import { interruptsNode } from './moment'
import { isFrameVariable, NameLookup, type Ordinary, type PlaygroundState } from './name-lookup'
import { Run } from './run'

type Global = Record<string, unknown>
type Readers = [name: string, ordinary: Ordinary][]

export interface AgentPlayground {
  handlers: AgentHandlers<typeof playgroundAgentCalls>
  /** Fires just before a declaration in an object's context adds or replaces a slot. */
  onDeclare(listener: (object: object, name: string) => void): void
}

export function installPlayground(agent: Agent): AgentPlayground {
  const bindings = new Bindings(agent.handles)
  const declaring = new Listeners<[object: object, name: string]>()
  const state: PlaygroundState = {
    agent,
    bindings,
    waitingWhilePaused: new Set(),
    entry: () => processFacts().entry ?? join(workingFolder(), 'playground.js'),
    beforeDeclare: (object, name) => declaring.notify(agent.report, object, name),
  }
  let latestWrites = new Map<string, unknown>()

  agent.exposed.playground = {
    lookup: (setup: RunSetup, global: Global) => new NameLookup(state, setup, global),
    begin(setup: RunSetup, global: Global): Run {
      if (setup.mayWait && interruptsNode()) throw badMoment
      const run = new Run(state, setup, global)
      latestWrites = run.written
      return run
    },
    frameVariables: (readers: Readers, global: Global) =>
      readers.filter(([name, ordinary]) => isFrameVariable(name, ordinary, global)).map(([name]) => name),
    lostWrites(readers: Readers): string[] {
      const written = new Map(latestWrites)
      latestWrites.clear()
      return readers
        .filter(([name, read]) => written.has(name) && !Object.is(written.get(name), read()))
        .map(([name]) => name)
    },
  }
  agent.onFlush(() => {
    for (const lookAgain of [...state.waitingWhilePaused]) lookAgain()
    bindings.registerAsOwners()
  })
  agent.onDispose(() => bindings.clear())

  return {
    onDeclare: declaring.add,
    handlers: {
      'playground.bindings': ({ owner }) =>
        bindings.list().map((binding) => ({ ...binding, value: agent.describe(binding.value, owner) })),
      'playground.bind': ({ name, handle, fromChest }) =>
        bindings.set(name, agent.handles.resolve(handle), fromChest),
      'playground.unbind'({ names }) {
        for (const name of names) bindings.delete(name)
      },
      'playground.text': ({ handle }) => (agent.handles.resolve(handle) as string).slice(0, 10_000),
      'playground.names': () => [
        ...bindings
          .list()
          .map(({ name, value }): Completion => ({ name, origin: 'binding', kind: kindOf(value) })),
        ...[...agent.names.keys(), 'require'].map((name): Completion => ({ name, origin: 'workbench' })),
        ...membersOf(realGlobal(), '').map((member): Completion => ({ ...member, origin: 'global' })),
      ],
      'playground.members': ({ handle, prefix }) => membersOf(agent.handles.resolve(handle), prefix),
    },
  }
}
