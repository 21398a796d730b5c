import { getPrototypeOf, isProxy, mapSize } from '../../values/intrinsics'

/** With methods of its own, so that what a program later puts on `Map.prototype` never runs. */
export class OwnMap<Key, Value> extends Map<Key, Value> {}
Object.assign(OwnMap.prototype, { get: Map.prototype.get, set: Map.prototype.set })

/** A Map copies itself in one go as it grows, which must fit into a slice. */
const numbersPerMap = 2 ** 18
/** One long queue would be copied to fresh memory each time it grew. */
const batchSize = 512

/** An object, or a string that is too long for one cell. */
export type Numbered = object | string

/** Numbers a graph's nodes in the order in which they are found, and gives them back in that order. */
export class Numbering {
  found = 0
  given = 0
  /** Apart for each class, since a look-up in a large table waits for memory. */
  readonly #tables = new OwnMap<object | null, OwnMap<object, number>[]>()
  readonly #batches: (Numbered[] | undefined)[] = []

  /** The number that the object has, or else the next. */
  numberOf(object: object): number {
    const maps = this.#tablesFor(object)
    for (let i = 0; i < maps.length; i++) {
      const known = maps[i]?.get(object)
      if (known !== undefined) return known
    }
    const number = this.add(object)
    if (mapSize(maps[maps.length - 1] as object) >= numbersPerMap) maps[maps.length] = new OwnMap()
    maps[maps.length - 1]?.set(object, number)
    return number
  }

  /** For what nothing else can refer to. */
  add(node: Numbered): number {
    const batch = (this.found / batchSize) | 0
    this.#batches[batch] ??= []
    this.#batches[batch][this.found % batchSize] = node
    return this.found++
  }

  next(): Numbered | undefined {
    if (this.given === this.found) return undefined
    const batch = (this.given / batchSize) | 0
    const place = this.given++ % batchSize
    if (place === 0 && batch > 0) this.#batches[batch - 1] = undefined
    return this.#batches[batch]?.[place]
  }

  /** The node that was given last, and some of those that follow it. */
  upcoming(): Numbered[] {
    const last = this.given - 1
    return this.#batches[(last / batchSize) | 0]?.slice(last % batchSize) ?? []
  }

  #tablesFor(object: object): OwnMap<object, number>[] {
    const prototype = isProxy(object) ? null : getPrototypeOf(object)
    let tables = this.#tables.get(prototype)
    if (!tables) {
      tables = [new OwnMap()]
      this.#tables.set(prototype, tables)
    }
    return tables
  }
}
