import type { Snapshot } from '../../shared/snapshot/graph'
import { snapshotLimits } from '../../shared/snapshot/limits'
import type { Owner, Value } from '../../shared/values/value'
import type { Copier } from '../chests/api'
import type { Target } from '../targets/target'
import type { Snapshots, StoreParts } from './snapshots'

/** Milliseconds within which further copies use the classes found for the last, since a search walks the heap. */
const sameClassesTime = 500

function messagesOf(snapshot: Snapshot): string[][] {
  const messages: string[][] = [[]]
  let size = 0
  for (const line of snapshot) {
    if (size > snapshotLimits.messageSize) {
      messages.push([])
      size = 0
    }
    messages.at(-1)?.push(line)
    size += line.length
  }
  return messages
}

export function createCopier({ targets, playground }: StoreParts, snapshots: Snapshots): Copier {
  const lastRevival = new WeakMap<Target, number>()
  let lastTransfer = 0
  // Its code may have declared a class.
  playground.afterRun((target) => void lastRevival.delete(target))

  async function revive(
    target: Target,
    snapshot: Snapshot,
    owner: Owner,
  ): Promise<{ value: Value; notes: string[] }> {
    const transfer = ++lastTransfer
    const messages = messagesOf(snapshot)
    let lines = messages.pop() ?? []
    const sameClasses = Date.now() - (lastRevival.get(target) ?? 0) < sameClassesTime
    try {
      for (const earlier of messages) await target.agent.call('store.receive', { transfer, lines: earlier })
      for (; ; lines = []) {
        const revived = await target.agent.call('store.revive', { transfer, lines, owner, sameClasses })
        lastRevival.set(target, Date.now())
        if (revived) return revived
      }
    } catch (error) {
      target.agent.call('store.receive', { transfer }).catch(target.fault)
      throw error
    }
  }

  return async (entry, target, owner) =>
    revive(targets.get(target), (await snapshots.current(entry)).lines, owner)
}
