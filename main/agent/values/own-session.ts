import { Session } from 'node:inspector'
import { promiseHooks } from 'node:v8'
import { runInThisContext } from 'node:vm'
import { asOwnScript } from '../../../shared/own-scripts'
import { defineProperty, deleteProperty, getOwnPropertyDescriptor } from './intrinsics'

/** The global through which a script of our own session takes and returns real values, while it runs. */
export const parcelName = '__chestWorkbenchParcel'

let mainGlobal: object | undefined

/** Under Jest, `globalThis` is a sandbox, and the session evaluates outside it. */
export function realGlobal(): object {
  mainGlobal ??= runInThisContext(asOwnScript('this', 'global')) as object
  return mainGlobal
}

export function withParcel<Result>(parcel: object, action: () => Result): Result {
  const global = realGlobal()
  // A protocol message may interrupt another use, so the earlier parcel is put back.
  const outer = getOwnPropertyDescriptor(global, parcelName)
  defineProperty(global, parcelName, { value: parcel, configurable: true })
  try {
    return action()
  } finally {
    if (outer) defineProperty(global, parcelName, outer)
    else deleteProperty(global, parcelName)
  }
}

const open = new Set<OwnSession>()

/** An inspector session with this very thread. It answers at once, also while the program is paused. */
export class OwnSession {
  #session: Session | undefined
  #depth = 0
  readonly #results: unknown[] = []

  constructor(private readonly onClose?: () => void) {}

  /** Gives `undefined` for a reply that needs a microtask, as those of REPL mode do. */
  post<Result>(method: string, params: object): Result | undefined {
    if (!this.#session) {
      const session = new Session()
      session.connect()
      this.#session = session
      open.add(this)
    }
    const reply: { error?: Error | null; result?: unknown } = {}
    this.#depth++
    try {
      this.#session.post(method, params, (error, result) => {
        reply.error = error
        reply.result = result
      })
    } finally {
      this.#depth--
    }
    if (reply.error) throw reply.error
    return reply.result as Result | undefined
  }

  /**
   * Starts a script in REPL mode. V8 holds the promise of its result weakly, and aborts the process if that is
   * collected before the reply has left, so it is held here until the session has closed.
   */
  startRepl(expression: string, options: { disableBreaks?: boolean } = {}): void {
    // The hook ends itself, since the time limit may end this without its `finally`.
    const stop = promiseHooks.onInit((result) => {
      this.#results[this.#results.length] = result
      stop()
    })
    try {
      this.post('Runtime.evaluate', { ...options, expression, replMode: true, silent: true })
    } finally {
      stop()
    }
  }

  /** Drops its handles and the replies still to come. The next `post` connects again. */
  close(): void {
    if (this.#depth > 0) return
    this.#session?.disconnect()
    this.#session = undefined
    this.#results.length = 0
    open.delete(this)
    this.onClose?.()
  }

  /** The time limit ends code without running `finally` blocks. */
  static recover(): void {
    for (const session of open) session.#depth = 0
    deleteProperty(realGlobal(), parcelName)
  }

  static closeAll(): void {
    for (const session of [...open]) session.close()
  }
}
