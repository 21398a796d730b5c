/** Long work that yields now and then, so that whoever runs it decides when to pause. */
export type Steps<Result> = Generator<void, Result, void>

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next()
    if (step.done) return step.value
  }
}

/** Counts units of work, and says when it is time to yield. */
export class Pace {
  static readonly unitsPerStep = 200
  #units = 0

  charge(units: number): void {
    this.#units += units
  }

  due(units = 1): boolean {
    this.#units += units
    if (this.#units < Pace.unitsPerStep) return false
    this.#units = 0
    return true
  }
}

const mapping = new Pace()

export function* mapped<From, To>(
  list: readonly From[],
  convert: (from: From, index: number) => To,
): Steps<To[]> {
  const result: To[] = []
  for (const from of list) {
    result.push(convert(from, result.length))
    if (mapping.due()) yield
  }
  return result
}
