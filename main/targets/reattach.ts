import { setTimeout } from 'node:timers/promises'
import { type Address, isLoopback, parseAddress } from '../cdp/address'
import { dial, listedAt } from '../cdp/dial'
import type { Attacher } from './attach'
import { inspectorOf } from './node-processes'
import { processTable } from './process-table'
import type { Target } from './target'
import type { Targets } from './targets'

const eagerTime = 5000

/** The inspectors of the processes that the same file watcher runs now, for when the system picks the port. */
async function siblingsOf({ facts }: Target): Promise<Address[] | undefined> {
  const table = await processTable()
  const watcher = table.find(
    ({ pid, command }) => pid === facts.parentPid && /--watch|\bwatch\b|nodemon/.test(command),
  )
  if (!watcher) return undefined
  const siblings = table.filter(({ parentPid }) => parentPid === watcher.pid)
  return (await Promise.all(siblings.map(inspectorOf))).filter((address) => address !== undefined)
}

/**
 * After an attached program has ended, waits for its next run for as long as its tab is open. The inspector's
 * list must name the same script, so that another program that takes the port is left alone.
 */
export async function reattach(target: Target, targets: Targets, attacher: Attacher): Promise<void> {
  const { origin, script, sessionPath } = target.seed
  if (origin !== 'attached' || target.endedBy === 'detach' || script === undefined) return
  if (target.state.state === 'ended') targets.setState(target, { ...target.state, reattaching: true })

  const address = parseAddress(target.seed.address)
  let isWatched = isLoopback(address)
  for (const start = Date.now(); targets.acceptsNew && targets.find(target.id); ) {
    await setTimeout(Date.now() - start < eagerTime ? 50 : 500, undefined, { ref: false })
    const siblings: Address[] | undefined = isWatched ? await siblingsOf(target) : undefined
    isWatched = siblings !== undefined
    for (const candidate of [address, ...(siblings ?? [])]) {
      // Nothing listening is what we expect, until the next run is up.
      const [listed] = await Promise.allSettled([listedAt(candidate)])
      if (listed.status === 'rejected' || listed.value.script !== script) continue
      if (listed.value.path === sessionPath && target.endedBy === 'exit') continue
      if (!targets.acceptsNew || !targets.find(target.id)) return
      const [taken] = await Promise.allSettled([
        dial(candidate).then((dialled) => attacher.take(dialled, target.output)),
      ])
      if (taken.status === 'fulfilled') return taken.value.say('Attached again.')
    }
  }
}
