import { WorkbenchError } from '../../shared/failure'
import { type Address, formatAddress, isLoopback, parseAddress } from '../cdp/address'
import { type Dialled, dial, listedAt } from '../cdp/dial'
import type { Output } from './output'
import type { Target } from './target'
import type { Targets } from './targets'

/** Attaches to programs that someone else started. */
export class Attacher {
  readonly #underWay = new Map<string, Promise<Target>>()

  constructor(private readonly targets: Targets) {}

  attachTo(text: string, allowRemote = false): Promise<Target> {
    const address = parseAddress(text)
    if (!isLoopback(address) && !allowRemote) {
      throw new WorkbenchError(
        'RemoteAddressError',
        `${address.host} is not this machine. The inspector protocol has no encryption: anyone on the way can read the program's values and run code in it. Forwarding the port over SSH is safer.`,
      )
    }
    return this.attach(address)
  }

  async attach(address: Address): Promise<Target> {
    const dialled = await dial(address)
    // A URL needs no list, but the list's script tells the program's next run. It may be hidden.
    const [listed] = address.path ? await Promise.allSettled([listedAt(dialled.address)]) : []
    return this.take(listed?.status === 'fulfilled' ? { ...dialled, script: listed.value.script } : dialled)
  }

  /** Attaching twice gives the same target. */
  async take({ transport, address, script }: Dialled, output?: Output): Promise<Target> {
    const sessionPath = address.path
    const known =
      this.#underWay.get(sessionPath) ??
      this.targets.all().find(({ seed }) => seed.sessionPath === sessionPath)
    if (known) {
      transport.close()
      return known
    }
    const seed = { origin: 'attached', address: formatAddress(address), sessionPath, script, output } as const
    const connecting = this.targets.connect(transport, seed)
    this.#underWay.set(sessionPath, connecting)
    try {
      return await connecting
    } finally {
      this.#underWay.delete(sessionPath)
    }
  }
}
