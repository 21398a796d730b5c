import { z } from 'zod'
import { chestAgentCalls, chestAgentEvents, chestAgentQuestions } from './chests'
import { debuggerAgentCalls, debuggerAgentEvents, debuggerAgentQuestions } from './debugger'
import { type AgentInputOf, agentCall, type OutputOf, type Reply } from './define'
import { inspectorAgentCalls, inspectorAgentEvents, inspectorAgentQuestions } from './inspector'
import { linkAgentCalls, linkAgentEvents, linkAgentQuestions } from './links'
import { playgroundAgentCalls, playgroundAgentEvents } from './playground'
import { storeAgentCalls, storeAgentEvents, storeAgentQuestions } from './store'
import { outputAgentCalls, outputAgentEvents } from './targets'
import { valueAgentCalls } from './values'

const path = z.string().max(10_000)
const processFactsSchema = z.object({
  pid: z.number().int(),
  parentPid: z.number().int(),
  nodeVersion: z.string().max(100),
  cwd: path,
  entry: path.optional(),
})
export type ProcessFacts = z.infer<typeof processFactsSchema>

export const coreAgentCalls = {
  'core.facts': agentCall<void>()(processFactsSchema),
  'core.answer': agentCall<{ id: number; reply: Reply<unknown> }>()(z.void()),
  /** Sends whatever waits to be sent. */
  'core.flush': agentCall<void>()(z.void()),
  /** After code was cut off at the time limit, which skips `finally` blocks. */
  'core.recover': agentCall<void>()(z.void()),
  /** The exit code means something only when the process is exiting. */
  'core.dispose': agentCall<void>()(z.object({ exitCode: z.number().optional() })),
}

export const agentCalls = {
  ...coreAgentCalls,
  ...valueAgentCalls,
  ...outputAgentCalls,
  ...playgroundAgentCalls,
  ...debuggerAgentCalls,
  ...chestAgentCalls,
  ...storeAgentCalls,
  ...linkAgentCalls,
  ...inspectorAgentCalls,
}
export type AgentCallName = keyof typeof agentCalls
export type AgentCallInput<Name extends AgentCallName> = AgentInputOf<(typeof agentCalls)[Name]>
export type AgentCallReply<Name extends AgentCallName> = z.output<(typeof agentCalls)[Name]['reply']>

export const agentEvents = {
  'core.question': z.object({ id: z.number(), name: z.string(), input: z.unknown().optional() }),
  /** Something failed inside the agent, away from any call. */
  'core.problem': z.object({ message: z.string().max(10_000) }),
  /** The event loop has drained, and the agent holds the exit until it is disposed. */
  'core.exiting': z.object({}),
  /** Another workbench attached, and its agent took over. */
  'core.replaced': z.object({}),
  ...outputAgentEvents,
  ...playgroundAgentEvents,
  ...debuggerAgentEvents,
  ...chestAgentEvents,
  ...storeAgentEvents,
  ...linkAgentEvents,
  ...inspectorAgentEvents,
}
export type AgentEventName = keyof typeof agentEvents
export type AgentEventInput<Name extends AgentEventName> = z.input<(typeof agentEvents)[Name]>
export type AgentEventPayload<Name extends AgentEventName> = z.output<(typeof agentEvents)[Name]>

export const agentQuestions = {
  ...debuggerAgentQuestions,
  ...chestAgentQuestions,
  ...storeAgentQuestions,
  ...linkAgentQuestions,
  ...inspectorAgentQuestions,
}
export type QuestionName = keyof typeof agentQuestions
export type QuestionInput<Name extends QuestionName> = z.input<(typeof agentQuestions)[Name]['input']>
export type QuestionPayload<Name extends QuestionName> = z.output<(typeof agentQuestions)[Name]['input']>
export type QuestionAnswer<Name extends QuestionName> = OutputOf<(typeof agentQuestions)[Name]>
