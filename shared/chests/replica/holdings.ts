import { type Holding, isOwn } from './state'

/** A Map takes -0 for 0, and `Object.is` does not. */
const negativeZero = Symbol('-0')

function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null)
}

function primitiveKey(value: unknown): unknown {
  return Object.is(value, -0) ? negativeZero : value
}

/** `undefined` once it is collected. Reading a weak one keeps it alive until the current job ends. */
export function heldValue(holding: Holding): unknown {
  return holding.value === undefined ? holding.ref?.deref() : holding.value
}

export function isCollected(holding: Holding): boolean {
  return holding.ref !== undefined && heldValue(holding) === undefined
}

function isNeededStrongly(holding: Holding): boolean {
  if (holding.keeping === 'strongly' || holding.reservations > 0) return true
  // Nothing else refers to a copy, so a weak chest would lose it at once.
  return holding.entries.some((entry) => !entry.chest.weak || !isOwn(entry))
}

/** The values that chests hold in this process, found by identity. */
export class Holdings {
  private readonly byId = new Map<number, Holding>()
  private readonly ofObjects = new WeakMap<object, Holding>()
  private readonly ofPrimitives = new Map<unknown, Holding>()
  private readonly finalizer: FinalizationRegistry<Holding>
  private count = 0

  constructor(onCollected: (holding: Holding) => void) {
    this.finalizer = new FinalizationRegistry(onCollected)
  }

  all(): Iterable<Holding> {
    return this.byId.values()
  }

  withId(id: number): Holding | undefined {
    return this.byId.get(id)
  }

  find(value: unknown): Holding | undefined {
    return isObject(value) ? this.ofObjects.get(value) : this.ofPrimitives.get(primitiveKey(value))
  }

  /** To be followed by `adjust`, once something refers to the holding. */
  hold(value: unknown): Holding {
    const known = this.find(value)
    if (known) return known
    const holding: Holding = {
      id: ++this.count,
      value,
      ref: undefined,
      entries: [],
      keeping: 'not',
      reservations: 0,
      isCopy: false,
    }
    this.byId.set(holding.id, holding)
    if (isObject(value)) this.ofObjects.set(value, holding)
    else this.ofPrimitives.set(primitiveKey(value), holding)
    return holding
  }

  /** Holds the value strongly, weakly or not at all, as its entries now require. */
  adjust(holding: Holding): void {
    if (isNeededStrongly(holding)) holding.value = heldValue(holding)
    else if (holding.entries.length === 0 && holding.keeping === 'not') this.release(holding)
    else if (isObject(holding.value)) this.weaken(holding, holding.value)
  }

  private weaken(holding: Holding, value: object): void {
    if (!holding.ref) {
      holding.ref = new WeakRef(value)
      this.finalizer.register(value, holding, holding)
    }
    holding.value = undefined
  }

  private release(holding: Holding): void {
    if (!this.byId.delete(holding.id)) return
    const value = heldValue(holding)
    if (isObject(value)) this.ofObjects.delete(value)
    else if (!holding.ref) this.ofPrimitives.delete(primitiveKey(value))
    if (holding.ref) this.finalizer.unregister(holding)
  }
}
