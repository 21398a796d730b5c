const objectsPerSet = 200_000

/** A set of objects that grows in steps, since one large Set stalls the program each time it doubles. */
export class SeenObjects {
  #full: Set<object>[] = []
  #newest = new Set<object>()

  get size(): number {
    return this.#full.length * objectsPerSet + this.#newest.size
  }

  /** False if it was seen before. */
  add(object: object): boolean {
    if (this.#newest.has(object) || this.#full.some((set) => set.has(object))) return false
    if (this.#newest.size === objectsPerSet) {
      this.#full.push(this.#newest)
      this.#newest = new Set()
    }
    this.#newest.add(object)
    return true
  }
}
