import { WorkbenchError } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import { connectionLimits } from './limits'
import { Nudger } from './nudger'
import type { ProtocolCommands, ProtocolEvents, Transport } from './protocol'

interface Request {
  method: string
  resolve(result: unknown): void
  reject(error: Error): void
  timer: NodeJS.Timeout
}

interface Message {
  id?: unknown
  method?: unknown
  params?: unknown
  result?: unknown
  error?: { message?: unknown }
}

const nudgeMessage = '{"id":0,"method":"Runtime.getIsolateId"}'

/** A typed inspector-protocol session. Every request ends: by its reply, a timeout, or the close. */
export class Connection {
  /** What has crossed so far, for tests and the benchmark. */
  readonly traffic = { requests: 0, messagesIn: 0, bytesIn: 0, bytesOut: 0 }
  readonly #closing = new Listeners<[reason: string]>()
  readonly #silence = new Listeners<[silent: boolean]>()
  readonly #requesting = new Listeners<[method: string]>()
  readonly onRequest = this.#requesting.add
  readonly onClose = this.#closing.add
  /** Fires when the target stops answering, and again when it comes back. */
  readonly onSilence = this.#silence.add

  readonly #requests = new Map<number, Request>()
  readonly #events = new Map<string, Listeners<[never], unknown>>()
  readonly #nudger: Nudger
  #lastId = 0
  #stepping = false
  #silent = false
  #closeReason: string | undefined
  #disconnected: Promise<void> | undefined

  constructor(
    private readonly transport: Transport,
    /** Hears of listeners that failed, as they may on a malformed event. */
    private readonly onFault: (error: unknown) => void,
  ) {
    this.#nudger = new Nudger(
      () => this.#write(nudgeMessage),
      () => transport.delaysReplies && (this.#requests.size > 0 || this.#stepping),
    )
    transport.onMessage = (text) => this.#receive(text)
    transport.onClose = (reason) => this.close(reason)
  }

  get closed(): boolean {
    return this.#closeReason !== undefined
  }

  send<Method extends keyof ProtocolCommands>(
    method: Method,
    ...[params]: ProtocolCommands[Method]['paramsType']
  ): Promise<ProtocolCommands[Method]['returnType']> {
    const ownLimit = (params as { timeout?: number } | undefined)?.timeout ?? 0
    return this.sendSlow(ownLimit, method, params)
  }

  /** For a request that may rightly keep the target busy for `busyTime` milliseconds. */
  sendSlow<Method extends keyof ProtocolCommands>(
    busyTime: number,
    method: Method,
    params: ProtocolCommands[Method]['paramsType'][0],
  ): Promise<ProtocolCommands[Method]['returnType']> {
    if (this.#closeReason !== undefined) return Promise.reject(endedError(this.#closeReason))
    const id = ++this.#lastId
    this.traffic.requests++
    if (method.startsWith('Debugger.step')) this.#stepping = true
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.#overdue(id), busyTime + connectionLimits.silenceTime)
      this.#requests.set(id, { method, resolve: resolve as Request['resolve'], reject, timer })
      this.#write(JSON.stringify({ id, method, params }))
      this.#nudger.restart()
      this.#requesting.notify(this.onFault, method)
    })
  }

  on<Name extends keyof ProtocolEvents>(
    name: Name,
    listener: (params: ProtocolEvents[Name][0]) => unknown,
  ): () => void {
    const listeners = this.#events.get(name) ?? new Listeners<[never], unknown>()
    this.#events.set(name, listeners)
    return listeners.add(listener)
  }

  close(reason = 'The workbench detached.'): void {
    if (this.#closeReason !== undefined) return
    this.#closeReason = reason
    this.#nudger.stop()
    this.#disconnected = this.transport.close()
    for (const id of [...this.#requests.keys()]) this.#take(id)?.reject(endedError(reason))
    this.#closing.notify(this.onFault, reason)
  }

  /** Closes, and resolves once the target has let go of the socket too. */
  async disconnect(reason: string): Promise<void> {
    this.close(reason)
    await this.#disconnected
  }

  #write(text: string): void {
    if (this.closed) return
    this.traffic.bytesOut += text.length
    this.transport.send(text)
  }

  #take(id: number): Request | undefined {
    const request = this.#requests.get(id)
    this.#requests.delete(id)
    clearTimeout(request?.timer)
    return request
  }

  #overdue(id: number): void {
    const request = this.#requests.get(id)
    if (!request) return
    this.#setSilent(true)
    request.timer = setTimeout(() => {
      const message = `The program did not answer in time (${request.method}). It may be stopped, or blocked in native code.`
      this.#take(id)?.reject(new WorkbenchError('TargetTimeoutError', message))
    }, connectionLimits.replyTime - connectionLimits.silenceTime)
  }

  #setSilent(silent: boolean): void {
    if (this.#silent === silent) return
    this.#silent = silent
    this.#silence.notify(this.onFault, silent)
  }

  #receive(text: string): void {
    if (this.closed) return
    this.traffic.messagesIn++
    this.traffic.bytesIn += text.length
    const message = parseMessage(text)
    if (!message) {
      this.close('The target sent something that is not the inspector protocol.')
      return
    }
    this.#setSilent(false)
    if (typeof message.method === 'string') {
      if (message.method === 'Debugger.paused') this.#stepping = false
      this.#nudger.acknowledge()
      this.#events.get(message.method)?.notify(this.onFault, (message.params ?? {}) as never)
    } else if (message.id === 0) this.#nudger.answered()
    else if (typeof message.id === 'number') {
      const request = this.#take(message.id)
      if (message.error) {
        const cause = typeof message.error.message === 'string' ? message.error.message : 'Refused'
        request?.reject(new WorkbenchError('ProtocolError', cause.slice(0, 1000), { method: request.method }))
      } else request?.resolve(message.result ?? {})
    }
  }
}

function parseMessage(text: string): Message | undefined {
  try {
    const message: unknown = JSON.parse(text)
    return typeof message === 'object' && message !== null ? message : undefined
  } catch {
    return undefined
  }
}

function endedError(reason: string): WorkbenchError {
  return new WorkbenchError('TargetEndedError', `The target has ended. ${reason}`)
}

/** Whether a request failed only because its target went away, which the target's tab already says. */
export function isTargetEnded(error: unknown): boolean {
  return error instanceof WorkbenchError && error.name === 'TargetEndedError'
}
