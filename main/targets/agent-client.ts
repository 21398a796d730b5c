import { randomBytes } from 'node:crypto'
import type { Protocol } from 'devtools-protocol'
import { z } from 'zod'
import {
  type AgentCallInput,
  type AgentCallName,
  type AgentCallReply,
  type AgentEventName,
  type AgentEventPayload,
  agentCalls,
  agentEvents,
  agentQuestions,
  type QuestionAnswer,
  type QuestionName,
  type QuestionPayload,
} from '../../shared/contract/agent'
import type { Reply } from '../../shared/contract/define'
import { fromFailure, toFailure, WorkbenchError } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import { agentGlobal, asOwnScript, ownScriptPrefix } from '../../shared/own-scripts'
import type { Owner, Value } from '../../shared/values/value'
import type { Connection } from '../cdp/connection'
import { installAgent } from './install-agent'
import { check, malformed, parseReply, resultOf } from './replies'

/** Calls that may keep the target busy up to the time limit. */
const runsProgramCode = new Set<AgentCallName>(['values.runGetter', 'inspector.runView', 'inspector.edit'])

const failureSchema = z.object({
  name: z.string().max(200),
  message: z.string().max(20_000),
  details: z.record(z.string(), z.unknown()).optional(),
})
const replySchema = z.discriminatedUnion('ok', [
  z.object({ ok: z.literal(true), value: z.unknown().optional() }),
  z.object({ ok: z.literal(false), failure: failureSchema }),
])
const eventSchema = z.tuple([z.string(), z.unknown()])

/** Main's side of the agent in one target. */
export class AgentClient {
  readonly #listeners = new Map<string, Listeners<[never], unknown>>()
  readonly #answerers = new Map<string, (input: never) => unknown>()
  readonly #reached = new Map<number, Promise<void>>()
  /** What the agent said while it was being installed, before anyone listened. */
  #early: string[] | undefined = []
  /** V8 tells every session of a call to a binding of its name, so each workbench has its own. */
  readonly #bindingName = `${agentGlobal}Send${randomBytes(4).toString('hex')}`
  #target = ''
  #disposed = false

  constructor(
    private readonly connection: Connection,
    private readonly timeLimit: () => number,
    private readonly onFault: (error: unknown) => void,
  ) {
    connection.on('Runtime.bindingCalled', ({ name, payload }) => {
      if (name !== this.#bindingName) return
      if (this.#early) this.#early.push(payload)
      else this.#receive(payload)
    })
    this.on('core.problem', ({ message }) => onFault(new Error(message)))
    this.on('core.question', ({ id, name, input }) => this.#reply(id, name, input))
  }

  async install(target: string): Promise<void> {
    this.#target = target
    await installAgent(this.connection, target, this.#bindingName)
  }

  /** Takes the agent out. An exiting program then goes on to a state in which every evaluation fails. */
  dispose(): Promise<AgentCallReply<'core.dispose'>> {
    const reply = this.call('core.dispose')
    this.#disposed = true
    return reply
  }

  /** Delivers the events that have waited, and from now on each as it comes. */
  startEvents(): void {
    const early = this.#early ?? []
    this.#early = undefined
    for (const payload of early) this.#receive(payload)
  }

  async call<Name extends AgentCallName>(
    name: Name,
    ...[input]: AgentCallInput<Name> extends void ? [] : [input: AgentCallInput<Name>]
  ): Promise<AgentCallReply<Name>> {
    const timeLimit = this.timeLimit()
    const request = JSON.stringify(JSON.stringify([name, timeLimit, input]))
    const { value } = await this.#evaluate(
      `call(${request})`,
      { returnByValue: true },
      runsProgramCode.has(name) ? timeLimit : 0,
    )
    const reply = parseReply(replySchema, value)
    if (!reply.ok) throw fromFailure(reply.failure)
    return check(agentCalls[name].reply, reply.value) as AgentCallReply<Name>
  }

  on<Name extends AgentEventName>(
    name: Name,
    listener: (payload: AgentEventPayload<Name>) => unknown,
  ): () => void {
    const listeners = this.#listeners.get(name) ?? new Listeners<[never], unknown>()
    this.#listeners.set(name, listeners)
    return listeners.add(listener)
  }

  answer<Name extends QuestionName>(
    name: Name,
    answerer: (input: QuestionPayload<Name>) => QuestionAnswer<Name> | Promise<QuestionAnswer<Name>>,
  ): void {
    this.#answerers.set(name, answerer)
  }

  /** Makes the agent's global, and `Chest`, exist in a `vm` context. Handles cannot cross contexts, but modules do. */
  reach(contextId: number): Promise<void> {
    const code = `require('node:vm').runInThisContext('${agentGlobal}','${ownScriptPrefix}reach').enter(globalThis)`
    const request = {
      expression: asOwnScript(code, 'reach'),
      contextId,
      includeCommandLineAPI: true,
      silent: true,
    }
    const reaching =
      this.#reached.get(contextId) ??
      this.connection
        .send('Runtime.evaluate', { ...request, disableBreaks: true })
        .then((response) => void resultOf(response))
    this.#reached.set(contextId, reaching)
    return reaching
  }

  /** Turns a protocol handle, which may die with its pause, into a value that the owner holds. */
  async adopt(objectId: string, owner: Owner, contextId?: number, part?: 'first item'): Promise<Value> {
    if (contextId !== undefined) await this.reach(contextId)
    // Only the holding happens here, since this kind of call cannot turn breakpoints off.
    const code = `function(){'use strict';return ${agentGlobal}.hold(${JSON.stringify(owner)},${part ? 'this[0]' : 'this'})}`
    const request = {
      objectId,
      functionDeclaration: asOwnScript(code, 'adopt'),
      returnByValue: true,
      silent: true,
    }
    const { value } = resultOf(await this.connection.send('Runtime.callFunctionOn', request))
    return this.call('values.hold', { handle: check(z.string(), value), owner })
  }

  /** A protocol handle to an object, in the main context. The caller releases the group. */
  async objectIdOf(handle: string, objectGroup: string): Promise<string> {
    const { objectId } = await this.#evaluate(`resolve(${JSON.stringify(handle)})`, { objectGroup })
    if (!objectId) throw new WorkbenchError('NotAnObjectError', 'This value is not an object.')
    return objectId
  }

  /**
   * Breakpoints are off, because a pause inside a protocol call can leave Node deaf to all further messages.
   * The agent is found by this target's id, so that no call reaches another workbench's.
   */
  async #evaluate(
    call: string,
    options: { returnByValue?: boolean; objectGroup?: string },
    busyTime = 0,
  ): Promise<Protocol.Runtime.RemoteObject> {
    const code = `typeof ${agentGlobal}==='object'?${agentGlobal}['${this.#target}']?.${call}:void 0`
    const request = { expression: asOwnScript(code, 'call'), silent: true, disableBreaks: true, ...options }
    if (!this.#disposed) {
      const response = await this.connection.sendSlow(busyTime, 'Runtime.evaluate', request)
      if (response.result?.type !== 'undefined') return resultOf(response)
    }
    throw new WorkbenchError('TargetEndedError', 'The target has ended. The workbench has left it.')
  }

  #receive(text: string): void {
    try {
      const [name, payload] = parseReply(eventSchema, text)
      if (!Object.hasOwn(agentEvents, name)) throw malformed(`there is no event ${name}`)
      const checked = check(agentEvents[name as AgentEventName], payload)
      this.#listeners.get(name)?.notify(this.onFault, checked as never)
    } catch (error) {
      this.onFault(error)
    }
  }

  async #reply(id: number, name: string, input: unknown): Promise<void> {
    let reply: Reply<unknown>
    try {
      const answerer = this.#answerers.get(name)
      const question = (agentQuestions as Record<string, { input: z.ZodType }>)[name]
      if (!answerer || !question) throw malformed(`there is no question ${name}`)
      reply = { ok: true, value: await answerer(check(question.input, input) as never) }
    } catch (error) {
      reply = { ok: false, failure: toFailure(error) }
    }
    await this.call('core.answer', { id, reply })
  }
}
