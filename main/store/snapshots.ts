import { randomUUID } from 'node:crypto'
import type { SnapshotFacts } from '../../shared/chests/records'
import { messageOf, WorkbenchError } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import { snapshotLimits } from '../../shared/snapshot/limits'
import type { ValueRef } from '../../shared/values/value'
import { isTargetEnded } from '../cdp/connection'
import type { ChestChange, Chests, Entry } from '../chests/api'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Playground } from '../playground'
import { type Captured, CapturePump, type Taken, taken } from './capture-pump'
import type { Task } from './tasks'
import type { Vault } from './vault'

export type StoreParts = Parts & { debug: Debugger; playground: Playground; chests: Chests }
export type TakenFacts = Extract<SnapshotFacts, { state: 'taken' }>
/** A value as a snapshot, whether that was taken just now or long ago. */
export type Copy = Pick<Taken, 'takenAt' | 'whileRunning' | 'placeholders'> & { lines: readonly string[] }

/** Snapshots that wait for an entry that the registry has not heard of, or has just removed. */
const earlyLimit = 5000

/** Gives entries their snapshots, and takes further ones on request. */
export class Snapshots {
  readonly #pumps = new Map<string, CapturePump>()
  readonly #early = new Map<string, Captured>()
  /** Live entries that came into a strong chest without a snapshot, as from a weak one. */
  readonly #lacking = new Set<string>()
  #catchingUp: Promise<void> | undefined
  readonly #busyChanged = new Listeners<[]>()
  readonly onBusyChanged = this.#busyChanged.add

  constructor(
    private readonly parts: StoreParts,
    private readonly vault: Vault,
  ) {
    const { targets, debug, chests, playground } = parts
    targets.onAttach((target) => {
      const pump = new CapturePump(target, {
        isStill: () => target.endedBy === 'exit' || debug.isPaused(target.id),
        onStored: (entry, captured) => this.#offer(entry, captured, target.id),
        onProgress: (entry, progress) => {
          if (this.#awaits(chests.entry(entry), target.id))
            chests.setSnapshot(entry, { state: 'taking', progress })
        },
        onBusyChanged: () => this.#busyChanged.notify(target.fault),
      })
      this.#pumps.set(target.id, pump)
      target.agent.on('store.pending', () => pump.drainSoon())
      // While it hung, a call may have timed out, and its reply with some snapshots been lost.
      target.connection.onSilence(async (isSilent) => {
        if (isSilent) return
        await pump.drain()
        for (const chest of chests.all())
          for (const entry of chests.entriesOf(chest.id))
            if (this.#awaits(entry, target.id)) this.#catchUpOn(entry)
      })
    })
    targets.onEnding(async ({ id }) => {
      await this.#pumps.get(id)?.drain()
      await this.#catchingUp
    })
    targets.onEnded(({ id }) => void this.#pumps.delete(id))
    // A paused program goes on only after the result is shown, so what the run stored is whole by then.
    playground.afterRun(({ id }) =>
      debug.isPaused(id) && this.#pumps.get(id)?.isBusy ? this.#pumps.get(id)?.drain() : undefined,
    )
    chests.onChange((change) => this.#follow(change))
  }

  get isBusy(): boolean {
    return [...this.#pumps.values()].some((pump) => pump.isBusy)
  }

  async settle(): Promise<void> {
    await Promise.all([...this.#pumps.values()].map((pump) => pump.drain()))
    await this.#catchingUp
  }

  async ofValue({ target, handle }: ValueRef, task?: Task): Promise<Taken> {
    return taken((await this.#pumpOf(target).take([{ handle }], snapshotLimits.requestedSize, task))[0])
  }

  /** Live entries as they are now. */
  async ofLive(
    entries: readonly Entry[],
    task?: Task,
    maxSize: number = snapshotLimits.requestedSize,
  ): Promise<Map<string, Captured>> {
    const byTarget = new Map<string, Entry[]>()
    for (const entry of entries) {
      if (entry.life.state !== 'live') continue
      const together = byTarget.get(entry.life.target) ?? []
      byTarget.set(entry.life.target, together)
      together.push(entry)
    }
    const results = new Map<string, Captured>()
    for (const [target, together] of byTarget) {
      const pump = this.#pumpOf(target)
      const all = await pump.take(
        together.map(({ id }) => ({ entry: id })),
        maxSize,
        task,
      )
      for (const [i, { id }] of together.entries()) {
        const captured = all[i] as Captured
        results.set(
          id,
          captured.state === 'missing' ? await this.#byHandle(pump, id, maxSize, task) : captured,
        )
      }
    }
    return results
  }

  /** A live entry as it is now; any other as it was saved. */
  async current(entry: Entry, task?: Task): Promise<Copy> {
    return entry.life.state === 'live'
      ? taken((await this.ofLive([entry], task)).get(entry.id))
      : this.stored(entry)
  }

  async stored(entry: Entry): Promise<Copy> {
    const { snapshot } = entry
    if (snapshot?.state === 'taken') return { ...snapshot, lines: await this.vault.read(snapshot.id) }
    const reason = snapshot && 'reason' in snapshot ? ` ${snapshot.reason}` : ''
    throw new WorkbenchError('SnapshotError', `${entry.key} has no snapshot.${reason}`)
  }

  /** Puts a snapshot into the vault, for an entry to use. */
  keep({ lines, takenAt, placeholders, whileRunning, notes }: Taken): TakenFacts {
    const id = this.vault.add({ lines })
    return {
      state: 'taken',
      id,
      takenAt,
      placeholders,
      whileRunning,
      onDisk: false,
      notes: notes.length ? notes : undefined,
    }
  }

  #pumpOf(target: string): CapturePump {
    const pump = this.#pumps.get(target)
    if (!pump) throw new WorkbenchError('TargetEndedError', 'The target has ended.')
    return pump
  }

  /** For an entry that the window has only just made, so that its agent does not know it by its id. */
  async #byHandle(pump: CapturePump, entry: string, maxSize: number, task?: Task): Promise<Captured> {
    const { chests, run } = this.parts
    const owner = `snapshot:${randomUUID()}`
    if (chests.entry(entry)?.life.state !== 'live') return { state: 'missing', lines: [] }
    try {
      const { handle } = await chests.liveValue(entry, owner)
      return (await pump.take([{ handle }], maxSize, task))[0] as Captured
    } finally {
      await run('values.release', { owner })
    }
  }

  /** A snapshot is never replaced unasked, and a target speaks only for its own entries. */
  #awaits(entry: Entry | undefined, target?: string): entry is Entry {
    if (!entry || entry.snapshot?.state === 'taken' || this.parts.chests.chest(entry.chest)?.weak)
      return false
    return entry.life.state === 'live' && (target === undefined || entry.life.target === target)
  }

  #offer(id: string, captured: Captured, target?: string): void {
    const { chests } = this.parts
    const entry = chests.entry(id)
    if (!entry && captured.state !== 'missing') {
      this.#early.set(id, captured)
      for (const oldest of this.#early.keys())
        if (this.#early.size <= earlyLimit || !this.#early.delete(oldest)) break
    }
    if (!this.#awaits(entry, target) || captured.state === 'missing') return
    if (captured.state === 'taken') chests.setSnapshot(id, this.keep(captured), captured.preview)
    else chests.setSnapshot(id, { state: captured.state, reason: captured.reason })
  }

  #follow(change: ChestChange): void {
    if (!('entry' in change) || change.type === 'removed') return
    const { id, snapshot } = change.entry
    const isForgotten = change.type === 'forgotten'
    this.vault.use(id, !isForgotten && snapshot?.state === 'taken' ? snapshot.id : undefined)
    const early = this.#early.get(id)
    this.#early.delete(id)
    if (isForgotten) return
    if (early) this.#offer(id, early)
    const arrived =
      change.type === 'added' ? change.cause !== 'stored' : change.formerChest !== change.entry.chest
    if (arrived && this.#awaits(change.entry)) this.#catchUpOn(change.entry)
  }

  #catchUpOn({ id, snapshot }: Entry): void {
    if (snapshot && snapshot.state !== 'taking') return
    this.#lacking.add(id)
    this.#catchingUp ??= this.#catchUp()
  }

  async #catchUp(): Promise<void> {
    const { chests, report } = this.parts
    // The rest of the same edit comes first.
    await Promise.resolve()
    while (this.#lacking.size > 0) {
      const entries = [...this.#lacking].map((id) => chests.entry(id)).filter((entry) => this.#awaits(entry))
      this.#lacking.clear()
      try {
        for (const [id, captured] of await this.ofLive(entries, {}, snapshotLimits.automaticSize))
          this.#offer(id, captured)
      } catch (error) {
        if (!isTargetEnded(error))
          report({ message: `No snapshot could be taken of ${entries[0]?.key}: ${messageOf(error)}` })
      }
    }
    this.#catchingUp = undefined
  }
}
