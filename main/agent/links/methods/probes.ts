import { types } from 'node:util'
import { linkLimits } from '../../../../shared/links/limits'
import { probeCaller } from '../../../../shared/links/probe-caller'
import { agentGlobal, asOwnScript } from '../../../../shared/own-scripts'
import type { Agent } from '../../core/agent'
import {
  apply,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
} from '../../values/intrinsics'
import { OwnSession } from '../../values/own-session'
import { callable } from '../runtime/hit'
import type { LinkedFunction } from './linked-function'
import type { Callable } from './wrapper'

interface Probe {
  linked: LinkedFunction
  parameters: number
  superBase: object | null
  armed: boolean
  started: boolean
  made?: Callable
}

type Factory = (hooks: object) => Callable

const { construct } = Reflect
const itemsToDestructure = 64

/** Can be destructured in any way and is never `undefined`, so that no default value of a parameter runs. */
const filler: object = new Proxy(Object.create(null), {
  get: (_, key) =>
    key === Symbol.iterator ? () => new Array(itemsToDestructure).fill(filler).values() : filler,
})

/**
 * A probe calls a function only to get a frame inside its closure. The workbench has put a breakpoint there,
 * compiles on that frame, and then terminates the call, so that nothing of the function's body runs.
 */
export class Probes {
  readonly #probes = new Map<number, Probe>()
  /** What `super` means in a function that was compiled here, which no slot can tell. */
  readonly #superBases = new WeakMap<object, object | null>()
  readonly #session = new OwnSession()
  #last = 0
  #calling: number | undefined
  #breakpointsFire = false

  constructor(private readonly agent: Agent) {}

  prepare(linked: LinkedFunction, parameters: number, home = linked.home): number {
    const superBase =
      this.#superBases.get(linked.original) ?? (home ? getPrototypeOf(home) : Object.prototype)
    this.#probes.set(++this.#last, { linked, parameters, superBase, armed: false, started: false })
    return this.#last
  }

  /**
   * An armed probe runs at the next turn of the event loop, or at its function's next call, so that no call is
   * missed. It cannot run inside the workbench's message: Node may read no other message while that is paused.
   */
  arm(numbers: number[]): void {
    for (const [number, probe] of this.#probes) {
      probe.armed = numbers.includes(number) && !probe.started
      probe.linked.beforeCall = undefined
    }
    for (const [number, probe] of this.#probes) {
      if (!probe.armed) continue
      probe.linked.beforeCall = () => this.#launch(number, probe)
      const launch = (): void => {
        if (probe.armed && this.#launch(number, probe) === 'blocked')
          this.agent.emit('links.probeMissed', { probe: number })
      }
      this.agent.timers.atNextTurn(launch, { keepsAlive: true })
    }
  }

  drop(number: number): void {
    const probe = this.#probes.get(number)
    if (probe?.armed) probe.linked.beforeCall = undefined
    if (probe) probe.armed = false
    this.#probes.delete(number)
  }

  madeBy(number: number): Callable | undefined {
    return this.#probes.get(number)?.made
  }

  #launch(number: number, probe: Probe): unknown {
    probe.linked.beforeCall = undefined
    const expression = asOwnScript(`${agentGlobal}.links.probes.${probeCaller}(${number})`, 'probe')
    try {
      // With a timeout, V8 confines the termination to this evaluation, also in the middle of the program's code.
      const request = { expression, timeout: linkLimits.probeTime, silent: true }
      const outcome = this.#session.post<{ result: { value?: unknown } }>('Runtime.evaluate', request)?.result
        .value
      if (outcome !== 'blocked') this.agent.emit('links.probeMissed', { probe: number })
      return outcome
    } catch (error) {
      // Being terminated is how it succeeds.
      if (!/terminated/.test(String(error))) this.agent.emit('links.probeMissed', { probe: number })
      return undefined
    } finally {
      this.agent.exposed.probing = false
      this.#session.close()
    }
  }

  // The rest is called by the workbench's scripts and breakpoint conditions.

  /** Has a breakpoint whose condition calls `breakpointFired`. */
  readonly canary = (): void => {}

  breakpointFired(): false {
    this.#breakpointsFire = true
    return false
  }

  /** The `probeCaller`. Returns only when it did not get its frame. */
  __chestProbe(number: number): 'blocked' | 'missed' {
    const probe = this.#probes.get(number) as Probe
    // Inside a pause or another evaluation breakpoints are off, and the call would run the body.
    this.#breakpointsFire = false
    this.canary()
    if (!this.#breakpointsFire) return 'blocked'

    probe.started = true
    probe.armed = false
    const { original } = probe.linked
    // The user's breakpoints do not count this call.
    this.agent.exposed.probing = true
    this.#calling = number
    const result = apply(original, filler, new Array(probe.parameters).fill(filler))
    if (types.isGeneratorFunction(original)) result.next()
    this.#calling = undefined
    return 'missed'
  }

  /** True once: for the probe's own call, or if that will do, for a call by the program that comes first. */
  stops(number: number, takesAnyCall: boolean): boolean {
    if (this.#calling === number) {
      this.#calling = undefined
      return true
    }
    const probe = this.#probes.get(number)
    if (!takesAnyCall || !probe?.armed || this.agent.exposed.probing) return false
    probe.armed = false
    return true
  }

  functionOf(number: number, which: 'wrapper' | 'original'): Callable | undefined {
    return this.#probes.get(number)?.linked[which]
  }

  maker(number: number): (factory: Factory) => void {
    return (factory) => this.#make(this.#probes.get(number) as Probe, factory)
  }

  #make(probe: Probe, factory: Factory): void {
    const { sites, reference, wrapper, original } = probe.linked
    const made = factory({
      sites,
      apply,
      construct,
      callable,
      member: reference,
      home: probe.superBase,
      self: wrapper,
    })
    // Stack traces go by the name.
    const name = getOwnPropertyDescriptor(original, 'name')
    if (name) defineProperty(made, 'name', name)
    if (hasOwn(original, 'prototype') && hasOwn(made, 'prototype')) made.prototype = original.prototype
    this.#superBases.set(made, probe.superBase)
    probe.made = made
  }
}
