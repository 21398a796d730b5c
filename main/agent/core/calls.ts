import { resolve, sep } from 'node:path'
import process from 'node:process'
import type { agentCalls, coreAgentCalls, ProcessFacts } from '../../../shared/contract/agent'
import type { AgentHandlers, Reply } from '../../../shared/contract/define'
import type { Agent } from './agent'
import { failureOf } from './failure'

const { parse, stringify } = JSON

export function workingFolder(): string {
  try {
    return process.cwd()
  } catch {
    return sep // It has been deleted.
  }
}

/** A thread that waits for a debugger at its start has no `pid` or `argv` yet. Its `pid` is then 0. */
export function processFacts(): ProcessFacts {
  const { pid = 0, ppid = 0, argv = [], execArgv = [] } = process
  const cwd = workingFolder()
  const script = execArgv.some((flag) => /^(-e|-p|--eval|--print)/.test(flag)) ? undefined : argv[1]
  return {
    pid,
    parentPid: ppid,
    nodeVersion: process.versions.node,
    cwd,
    entry: script && resolve(cwd, script),
  }
}

export function coreHandlers(agent: Agent): AgentHandlers<typeof coreAgentCalls> {
  return {
    'core.facts': processFacts,
    'core.answer': ({ id, reply }) => agent.questions.answer(id, reply),
    'core.flush': () => undefined,
    'core.recover': () => undefined,
    'core.dispose'() {
      agent.dispose()
      // A program that signals itself waits for its debugger too, but has no exit code.
      return Reflect.get(process, '_exiting') ? { exitCode: Number(process.exitCode ?? 0) } : {}
    },
  }
}

/** Gives main's calls their entry: JSON in, JSON out, and nothing thrown into the protocol. */
export function callReceiver(
  agent: Agent,
  handlers: AgentHandlers<typeof agentCalls>,
): (request: string) => string {
  return (request) => {
    const [name, timeLimit, input] = parse(request) as [keyof typeof handlers, number, never]
    agent.timeLimit = timeLimit
    let reply: Reply<unknown>
    try {
      if (name === 'core.recover') agent.recover()
      reply = { ok: true, value: agent.act(() => (handlers[name] as (input: never) => unknown)(input)) }
    } catch (thrown) {
      reply = { ok: false, failure: failureOf(thrown) }
    }
    return stringify(reply)
  }
}
