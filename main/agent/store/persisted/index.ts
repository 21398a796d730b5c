import { join, resolve } from 'node:path'
import { WorkbenchError } from '../../../../shared/failure'
import { checkOptions } from '../../../../shared/options'
import { processChests } from '../../chests/process-chests'
import { attachedAgent } from '../../core/presence'
import { makePrivateFolder } from '../files/private-files'
import { lockForWriting } from '../files/writer-lock'
import { Journal } from './journal'
import { OpenVariable } from './open-variable'
import { Reference } from './reference'
import { changeSignal, openVariables, setOpenVariables } from './shelf'
import type { PersistedOptions, PersistedVariable } from './types'

export type { PersistedOptions, PersistedReference, PersistedVariable } from './types'

/** Any name gives a file name of its own, also where letter case does not count or `con` is a device. */
function fileNameOf(name: string): string {
  if (/^[a-z0-9_-]{1,60}$/.test(name) && !/^(con|prn|aux|nul|com\d|lpt\d)$/.test(name)) return name
  const { createHash } = process.getBuiltinModule('node:crypto')
  const hash = createHash('sha256').update(name, 'utf16le').digest('hex').slice(0, 16)
  return `${name.replace(/[^\w-]/g, '_').slice(0, 60)}+${hash}`
}

function tellWorkbench(): void {
  const signal = attachedAgent()?.exposed[changeSignal]
  if (typeof signal === 'function') signal()
}

class Variable extends Reference {
  readonly name: string
  readonly #options: Required<PersistedOptions<unknown>>
  #open: { variable: OpenVariable; unlock(): void } | undefined
  #wasClosed = false
  /** Opening and closing take turns. */
  #turn: Promise<unknown> = Promise.resolve()

  constructor(name: string, options: Required<PersistedOptions<unknown>>) {
    super(() => this.#opened(), [])
    this.name = name
    this.#options = options
  }

  open(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#open) return
      const { dir, ifNew } = this.#options
      const file = fileNameOf(this.name)
      makePrivateFolder(dir)
      const lock = await lockForWriting(dir, file)
      if (lock.state === 'taken') {
        const holder = lock.pid === process.pid ? 'this process' : `another process (${lock.pid})`
        const message = `The persisted variable '${this.name}' in ${dir} is already open in ${holder}. Only one may write it at a time.`
        throw new WorkbenchError('PersistedLockedError', message)
      }
      const variable = new OpenVariable(this.name, new Journal(join(dir, `${file}.journal`)), tellWorkbench)
      try {
        variable.load(ifNew)
      } catch (error) {
        await variable.journal.close().finally(lock.release)
        throw error
      }
      this.#open = { variable, unlock: lock.release }
      setOpenVariables([...openVariables(), variable])
      tellWorkbench()
    })
  }

  async flush(): Promise<void> {
    await this.#opened().journal.flush()
  }

  async compact(): Promise<void> {
    this.#opened().compact()
    await this.flush()
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#open) return
      const { variable, unlock } = this.#open
      this.#open = undefined
      this.#wasClosed = true
      setOpenVariables(openVariables().filter((other) => other !== variable))
      tellWorkbench()
      await variable.journal.close().finally(unlock)
    })
  }

  #inTurn(action: () => Promise<void>): Promise<void> {
    const result = this.#turn.then(action)
    this.#turn = Promise.allSettled([result])
    return result
  }

  #opened(): OpenVariable {
    if (this.#open) return this.#open.variable
    const state = this.#wasClosed ? 'is closed' : 'is not open yet'
    throw new WorkbenchError(
      'PersistedNotOpenError',
      `The persisted variable '${this.name}' ${state}. Await its open() first.`,
    )
  }
}

/** A variable whose value outlives the process. */
export function persisted<Value>(
  name: string | number,
  options: PersistedOptions<Value>,
): PersistedVariable<Value> {
  const { ChestInvalidNameError } = processChests().errors
  if ((typeof name !== 'string' && typeof name !== 'number') || `${name}`.trim() === '')
    throw new ChestInvalidNameError('A persisted variable needs a name that is not blank.')
  checkOptions('Chest.persisted', options, ['ifNew', 'dir'])
  if (typeof options?.ifNew !== 'function')
    throw new TypeError(
      `The persisted variable '${name}' needs the option ifNew, a function that gives its first value.`,
    )
  const variable = new Variable(`${name}`, { ifNew: options.ifNew, dir: resolve(options.dir ?? '.chests') })
  // The types follow paths through `Value`, which the running code knows nothing of.
  return variable as unknown as PersistedVariable<Value>
}
