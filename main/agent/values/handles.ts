import { WorkbenchError } from '../../../shared/failure'
import { Listeners } from '../../../shared/listeners'
import { valueLimits } from '../../../shared/values/limits'
import type { Owner } from '../../../shared/values/value'
import { isObject } from './intrinsics'
import { literalHandle, literalValue } from './literal-handles'

/** A value that has a number: any object, or a primitive too big to spell out in its handle. */
interface Numbered {
  number: number
  weak?: WeakRef<object>
  /** Set while any owner has it. */
  value?: unknown
  owners: number
}

interface Holdings {
  held: Set<Numbered>
  /** Primitives cannot be held weakly, so the owner keeps the latest ones that it showed. */
  shown: Set<Numbered>
}

/** Names values for the window. An object that is only shown is held weakly, so looking at it pins nothing. */
export class Handles {
  readonly #byObject = new WeakMap<object, Numbered>()
  readonly #byPrimitive = new Map<unknown, Numbered>()
  readonly #byNumber = new Map<number, Numbered>()
  readonly #collected = new FinalizationRegistry<number>((number) => this.#byNumber.delete(number))
  readonly #holdings = new Map<Owner, Holdings>()
  readonly #releasing = new Listeners<[owner: Owner]>()
  readonly onRelease = this.#releasing.add
  #lastNumber = 0

  constructor(private readonly onFault: (error: unknown) => void) {}

  identityOf(object: object): number {
    return this.#numbered(object).number
  }

  handleOf(value: unknown, owner: Owner): string {
    if (isObject(value)) return `#${this.identityOf(value)}`
    const literal = literalHandle(value)
    if (literal !== undefined) return literal
    const { shown } = this.#holdingsOf(owner)
    const numbered = this.#keep(shown, value)
    for (const oldest of shown) {
      if (shown.size <= valueLimits.shownPrimitives) break
      shown.delete(oldest)
      this.#letGo(oldest)
    }
    return `#${numbered.number}`
  }

  /** Keeps a value alive until its owner is released, and gives its handle. */
  hold(owner: Owner, value: unknown): string {
    const literal = isObject(value) ? undefined : literalHandle(value)
    return literal ?? `#${this.#keep(this.#holdingsOf(owner).held, value).number}`
  }

  has(handle: string): boolean {
    return !handle.startsWith('#') || this.#lookUp(handle) !== undefined
  }

  resolve(handle: string): unknown {
    if (!handle.startsWith('#')) return literalValue(handle)
    const value = this.#lookUp(handle)
    if (value !== undefined) return value
    throw new WorkbenchError('ValueGoneError', 'This value is gone: nothing held it, and it was collected.')
  }

  release(owner: Owner): void {
    const holdings = this.#holdings.get(owner)
    this.#holdings.delete(owner)
    for (const numbered of holdings ? [...holdings.held, ...holdings.shown] : []) this.#letGo(numbered)
    this.#releasing.notify(this.onFault, owner)
  }

  releaseAll(): void {
    for (const owner of this.owners()) this.release(owner)
  }

  owners(): Owner[] {
    return [...this.#holdings.keys()]
  }

  ownersOf(object: object): Owner[] {
    const numbered = this.#byObject.get(object)
    return numbered?.owners
      ? this.owners().filter((owner) => this.#holdings.get(owner)?.held.has(numbered))
      : []
  }

  #lookUp(handle: string): unknown {
    const numbered = this.#byNumber.get(Number(handle.slice(1)))
    return numbered?.value ?? numbered?.weak?.deref()
  }

  #numbered(value: unknown): Numbered {
    const known = isObject(value) ? this.#byObject.get(value) : this.#byPrimitive.get(value)
    if (known) return known
    const numbered: Numbered = { number: ++this.#lastNumber, weak: undefined, value: undefined, owners: 0 }
    this.#byNumber.set(numbered.number, numbered)
    if (isObject(value)) {
      numbered.weak = new WeakRef(value)
      this.#byObject.set(value, numbered)
      this.#collected.register(value, numbered.number)
    } else this.#byPrimitive.set(value, numbered)
    return numbered
  }

  #holdingsOf(owner: Owner): Holdings {
    const holdings = this.#holdings.get(owner) ?? { held: new Set(), shown: new Set() }
    this.#holdings.set(owner, holdings)
    return holdings
  }

  #keep(kept: Set<Numbered>, value: unknown): Numbered {
    const numbered = this.#numbered(value)
    if (!kept.delete(numbered)) numbered.owners++
    kept.add(numbered)
    numbered.value = value
    return numbered
  }

  #letGo(numbered: Numbered): void {
    if (--numbered.owners > 0) return
    if (!numbered.weak) {
      this.#byPrimitive.delete(numbered.value)
      this.#byNumber.delete(numbered.number)
    }
    numbered.value = undefined
  }
}
