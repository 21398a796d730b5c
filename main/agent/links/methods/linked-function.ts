import type { Work } from '../../../../shared/contract/links'
import type { FunctionOutline, Plan } from '../../../../shared/links/outline'
import { isObject } from '../../values/intrinsics'
import { ownValue } from '../../values/properties'
import type { Attachment } from '../runtime/behaviour'
import { Site } from '../runtime/site'
import { covers } from './plans'
import { isSameSlot, type Slot, swap } from './slots'
import { type Callable, Wrapper } from './wrapper'

/** One reason why a function is wrapped, and where. */
export interface Demand {
  slots: readonly Slot[]
  /** Whether the variable that the function is declared as must hold the wrapper too. */
  variable: boolean
  /** For a function that uses linked `#private` members. */
  privateNames: readonly string[]
  attached?: { node: number; attachment: Attachment }
}

/** A function of the program, with what stands in for it while it has links. */
export class LinkedFunction {
  outline: FunctionOutline | undefined
  /** The object whose slot holds it, which `super` starts from. */
  home: object | undefined
  /** Why its variable cannot be given the wrapper. */
  unbindable: string | undefined
  /** Set while a call should first wait for the function to be compiled. */
  beforeCall: (() => void) | undefined
  /** Gives what stands for `receiver.#name` in its compiled code. */
  reference: unknown
  readonly sites: Site[] = []
  readonly site = this.siteOf(0)
  readonly #wrapper: Wrapper
  readonly #demands = new Set<Demand>()
  #installed: Slot[] = []
  #compiled: { plan: Plan; body: Callable } | undefined
  #body: Callable
  /** Set when only some objects have links inside, so that the others run the original. */
  #admitting: ((owner: unknown) => boolean)[] | undefined
  #bound = false

  constructor(readonly original: Callable) {
    this.#body = original
    this.#wrapper = new Wrapper(this)
  }

  get wrapper(): Callable {
    return this.#wrapper.callable
  }

  get inUse(): boolean {
    return this.#demands.size > 0
  }

  siteOf(node: number): Site {
    this.sites[node] ??= new Site(() => (this.outline?.arrow ? this.home : undefined))
    return this.sites[node]
  }

  bodyFor(receiver: unknown): Callable {
    this.beforeCall?.()
    const admitting = this.#admitting
    return admitting === undefined || admitting.some((admits) => admits(receiver))
      ? this.#body
      : this.original
  }

  add(demand: Demand): void {
    if (!this.inUse) this.#wrapper.resemble()
    this.#demands.add(demand)
    if (demand.attached) this.siteOf(demand.attached.node).add(demand.attached.attachment)
    this.#arrange()
  }

  remove(demand: Demand): void {
    if (!this.#demands.delete(demand)) return
    if (demand.attached) this.siteOf(demand.attached.node).remove(demand.attached.attachment)
    this.#arrange()
    if (!this.inUse) this.#wrapper.handBack()
  }

  /** What only the workbench can do for it, if anything. */
  work(): Work | undefined {
    const plan = this.#plan()
    const wantsVariable = !this.unbindable && [...this.#demands].some(({ variable }) => variable)
    const work: Work = {}
    if (!covers(this.#compiled?.plan, plan)) work.plan = plan
    if (wantsVariable !== this.#bound) work.bind = wantsVariable ? 'wrapper' : 'original'
    return work.plan || work.bind ? work : undefined
  }

  finish({ plan, bind }: Work, body: Callable | undefined): void {
    if (bind) this.#bound = bind === 'wrapper'
    if (plan && body) this.#compiled = { plan, body }
    this.#arrange()
  }

  #plan(): Plan {
    return {
      sites: this.sites.flatMap((site, node) => (node > 0 && site.all.length > 0 ? site.planAs(node) : [])),
      privateNames: [...new Set([...this.#demands].flatMap(({ privateNames }) => privateNames))],
    }
  }

  #arrange(): void {
    const { original, wrapper } = this
    const demands = [...this.#demands]
    const wanted: Slot[] = []
    for (const slot of demands.flatMap(({ slots }) => slots))
      if (!wanted.some((other) => isSameSlot(other, slot))) wanted.push(slot)
    // So that `made.constructor === Maker` stays true while the variable has the wrapper.
    const prototype = ownValue(original, 'prototype')
    if (isObject(prototype) && demands.some(({ variable }) => variable))
      wanted.push({ holder: prototype, key: 'constructor', part: 'value' })
    for (const slot of this.#installed)
      if (!wanted.some((other) => isSameSlot(other, slot))) swap(slot, wrapper, original)
    for (const slot of wanted) swap(slot, original, wrapper)
    this.#installed = wanted

    const inner = demands.filter(({ attached, privateNames }) => privateNames.length > 0 || attached?.node)
    const admitting = inner.flatMap(({ attached }) => attached?.attachment.admits ?? [])
    if (inner.length === 0) this.#compiled = undefined
    this.#admitting =
      inner.length > 0 && admitting.length === inner.length ? [...new Set(admitting)] : undefined
    this.#body = this.#compiled?.body ?? original
  }
}
