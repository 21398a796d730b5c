import type { TargetInfo, TargetState } from '../../shared/contract/targets'
import { WorkbenchError } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import type { Transport } from '../cdp/protocol'
import type { Emit } from '../parts'
import { targetLimits } from './limits'
import { Target, type TargetSeed, type TargetSurroundings } from './target'

type Ending = 'exit' | 'detach'
type Awaited = Promise<void> | void

/** Every target, from its attach to the closing of its tab. */
export class Targets {
  readonly #listed = new Map<string, Target>()
  readonly #leaving = new WeakMap<Target, Promise<void>>()
  readonly #stopOutput = new WeakMap<Target, () => void>()
  readonly #attaching = new Listeners<[target: Target], Awaited>()
  readonly #ending = new Listeners<[target: Target, reason: Ending], Awaited>()
  readonly #ended = new Listeners<[target: Target], Awaited>()
  /** Awaited, in order, once the agent is in and before a waiting program starts. Add listeners before any await. */
  readonly onAttach = this.#attaching.add
  /** Awaited, in order, while the target still answers. A crash or a signal gives no such moment. */
  readonly onEnding = this.#ending.add
  readonly onEnded = this.#ended.add
  /** The built-in process, started if need be. */
  scratch: () => Promise<Target> = () => Promise.reject(new Error('The workbench is still starting.'))
  #closed = false

  constructor(private readonly surroundings: TargetSurroundings & { emit: Emit }) {}

  /** Also gives a target that has ended, for as long as its tab is there. Calls to it then reject. */
  get(id: string): Target {
    const target = this.#listed.get(id)
    if (!target) throw new WorkbenchError('TargetEndedError', 'The target has ended.')
    return target
  }

  find(id: string): Target | undefined {
    return this.#listed.get(id)
  }

  /** Those that have not ended. */
  all(): Target[] {
    return [...this.#listed.values()].filter(({ connection }) => !connection.closed)
  }

  list(): TargetInfo[] {
    return [...this.#listed.values()].map(({ info }) => info)
  }

  async connect(transport: Transport, seed: TargetSeed): Promise<Target> {
    const target = new Target(transport, seed, this.surroundings)
    const { connection, agent } = target
    let exiting = false
    const stopNoting = connection.on('NodeRuntime.waitingForDisconnect', () => {
      exiting = true
    })
    try {
      this.#checkRoom()
      await Promise.all([
        connection.send('NodeRuntime.notifyWhenWaitingForDisconnect', { enabled: true }),
        agent.install(target.id),
      ])
      const capturing = seed.origin === 'attached' ? agent.call('output.capture') : undefined
      ;[target.facts] = await Promise.all([agent.call('core.facts'), capturing])
      this.#checkRoom()
    } catch (error) {
      // What we started, or a worker, would otherwise wait for a debugger for ever.
      if (seed.origin !== 'attached')
        await Promise.allSettled([connection.send('Runtime.runIfWaitingForDebugger')])
      connection.close()
      throw error
    }

    this.#list(target)
    await this.#attaching.notifyInTurn(target.fault, target)
    agent.on('core.exiting', () => this.leave(target, 'exit'))
    agent.startEvents()
    stopNoting()
    connection.on('NodeRuntime.waitingForDisconnect', () => this.leave(target, 'exit'))
    if (exiting) await this.leave(target, 'exit')
    else await this.#start(target).catch(target.fault)
    return target
  }

  async #start(target: Target): Promise<void> {
    await target.connection.send('Runtime.runIfWaitingForDebugger')
    if (target.facts.pid !== 0) return
    for (
      const deadline = Date.now() + targetLimits.exitTime;
      target.facts.pid === 0 && Date.now() < deadline;
    ) {
      target.facts = await target.agent.call('core.facts')
    }
    this.#announce()
  }

  /** Lets the features finish, takes the agent out and disconnects. `beforeClosing` runs while it is still held. */
  leave(target: Target, reason: Ending, beforeClosing?: () => void): Promise<void> {
    const leaving = this.#leaving.get(target) ?? this.#leave(target, reason, beforeClosing)
    this.#leaving.set(target, leaving)
    return leaving
  }

  setState(target: Target, state: TargetState): void {
    target.state = state
    this.#announce()
  }

  /** Takes away the tab of a target that has ended. */
  remove(target: Target): void {
    this.#stopOutput.get(target)?.()
    if (this.#listed.delete(target.id)) this.#announce()
  }

  get acceptsNew(): boolean {
    return !this.#closed
  }

  refuseNew(): void {
    this.#closed = true
  }

  #checkRoom(): void {
    if (this.#closed) throw new WorkbenchError('TargetEndedError', 'The workbench is closing.')
    if (this.all().length < targetLimits.targets) return
    throw new WorkbenchError(
      'TooManyTargetsError',
      `The workbench holds ${targetLimits.targets} targets already. Detach from one first.`,
    )
  }

  #list(target: Target): void {
    const { connection, agent, output, id } = target
    const earlier = [...this.#listed.values()].find(
      (other) => other.connection.closed && other.info.program === target.info.program,
    )
    if (earlier) {
      target.replaces = earlier.id
      this.#stopOutput.get(earlier)?.()
    }
    // A new run takes the place of the old one among the tabs.
    const tabs = [...this.#listed.values()].map((other) => (other === earlier ? target : other))
    this.#listed.clear()
    for (const tab of [...tabs, target]) this.#listed.set(tab.id, tab)

    this.#stopOutput.set(
      target,
      output.onBatch((batch) => this.surroundings.emit('targets.output', { target: id, ...batch })),
    )
    agent.on('output.written', (chunks) => {
      for (const { stream, text } of chunks) output.add(stream, text)
    })
    agent.on('core.replaced', () => {
      target.endedBy = 'detach'
      connection.close('Another workbench attached to it.')
    })
    connection.onSilence((silent) => this.setState(target, { state: silent ? 'unresponsive' : 'attached' }))
    connection.onClose((reason) => {
      const exitCode = target.state.state === 'ended' ? target.state.exitCode : undefined
      this.setState(target, { state: 'ended', reason, exitCode })
      this.#ended.notify(target.fault, target)
      if (target.seed.parent) this.remove(target)
    })
    this.#announce()
  }

  async #leave(target: Target, reason: Ending, beforeClosing?: () => void): Promise<void> {
    const { connection } = target
    if (connection.closed) return
    target.endedBy = reason
    const patience = reason === 'exit' ? targetLimits.exitTime : targetLimits.detachTime
    const exitCode = await whileItAnswers(target, patience, this.#farewell(target, reason))
    beforeClosing?.()

    if (reason === 'detach') return connection.disconnect('The workbench detached.')
    if (beforeClosing) return connection.disconnect('It was stopped.')
    if (!connection.closed) target.state = { state: 'ended', reason: '', exitCode }
    return connection.disconnect(exitCode === undefined ? 'It exited.' : `It exited with code ${exitCode}.`)
  }

  /** Gives the code that the program would exit with. */
  async #farewell(target: Target, reason: Ending): Promise<number | undefined> {
    const workers = this.all().filter(({ seed }) => seed.origin === 'worker' && seed.parent === target)
    await Promise.all(workers.map((worker) => this.leave(worker, reason)))
    // A worker that was terminated waits for us too, but runs no more code.
    const [probe] = await Promise.allSettled([target.agent.call('core.flush')])
    if (probe.status === 'rejected') return undefined
    await this.#ending.notifyInTurn(target.fault, target, reason)
    return (await target.agent.dispose()).exitCode
  }

  #announce(): void {
    this.surroundings.emit('targets.changed', this.list())
  }
}

/** Gives up on work when the target falls silent or `patience` milliseconds have passed. */
function whileItAnswers<Result>(
  target: Target,
  patience: number,
  work: Promise<Result>,
): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined
  return new Promise<Result | undefined>((resolve) => {
    const giveUp = (): void => resolve(undefined)
    timer = setTimeout(giveUp, patience)
    target.connection.onSilence((silent) => silent && giveUp())
    if (target.state.state === 'unresponsive') giveUp()
    work.then(resolve, target.fault).then(giveUp)
  }).finally(() => clearTimeout(timer))
}
