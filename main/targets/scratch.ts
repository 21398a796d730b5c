import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { WorkbenchError } from '../../shared/failure'
import { asOwnScript } from '../../shared/own-scripts'
import { formatAddress, parseAddress } from '../cdp/address'
import { dial } from '../cdp/dial'
import { nodeBinary, privateInspector, programEnvironment } from './node-binary'
import { Output } from './output'
import { readPipes } from './pipes'
import type { Target } from './target'
import type { Targets } from './targets'

/** It outlives errors, and ends when the workbench's end of its input closes, however the workbench went. */
const program = asOwnScript(
  `process.on('uncaughtException',(error)=>console.error('Uncaught',error));process.stdin.on('close',()=>process.exit()).resume();console.error('ready')`,
  'scratch',
)

/** The built-in process, in which the playground works with nothing attached. It starts anew when it has ended. */
export class Scratch {
  readonly #output = new Output()
  #current: Promise<Target> | undefined
  #child: ChildProcess | undefined

  constructor(private readonly targets: Targets) {}

  get(): Promise<Target> {
    this.#current ??= this.#start().catch((error: unknown) => {
      this.#current = undefined
      this.#child?.kill('SIGKILL')
      throw error
    })
    return this.#current
  }

  async stop(): Promise<void> {
    const [started] = await Promise.allSettled([this.#current])
    const child = this.#child
    if (!child || child.exitCode !== null || child.signalCode !== null || child.pid === undefined) return
    const exited = once(child, 'exit')
    const kill = (): void => void child.kill('SIGKILL')
    if (started.status === 'fulfilled' && started.value) await this.targets.leave(started.value, 'exit', kill)
    kill()
    await exited
  }

  async #start(): Promise<Target> {
    const env = { ...programEnvironment(), NODE_OPTIONS: '' }
    const child = spawn(nodeBinary(), [privateInspector.open, privateInspector.hide, '-e', program], {
      env,
      windowsHide: true,
    })
    this.#child = child
    const url = await new Promise<string>((resolve, reject) => {
      const fail = (cause: string): void =>
        reject(new WorkbenchError('LaunchError', `Scratch could not start: ${cause}`))
      let said = ''
      const listen = (text: string): void => {
        said += text
        const found = /ws:\S+(?=[\s\S]*ready\n)/.exec(said)
        if (!found) return
        child.stderr.off('data', listen)
        readPipes(child, this.#output, () => undefined)
        resolve(found[0])
      }
      child.stderr.setEncoding('utf8').on('data', listen)
      child.on('error', (error) => fail(error.message)).on('exit', () => fail(said))
    })
    const { transport, address } = await dial(parseAddress(url))
    const target = await this.targets.connect(transport, {
      origin: 'scratch',
      title: 'Scratch',
      program: 'scratch',
      address: formatAddress(address),
      output: this.#output,
      control: {
        stop: () => this.stop(),
        restart: () => this.stop().then(() => this.get()),
        write: (text) => void child.stdin.write(text),
      },
    })
    const closed = new Promise<string>((resolve) => target.connection.onClose(resolve))
    target.connection.onClose(() => {
      this.#current = undefined
      child.kill('SIGKILL')
    })
    child.on('exit', async (_code, signal) => {
      const reason = await closed
      // Our own signal says nothing of the cause.
      const how = signal && signal !== 'SIGKILL' ? `It got ${signal}.` : reason
      this.#output.add('workbench', `Scratch ended. ${how}\n`)
    })
    return target
  }
}
