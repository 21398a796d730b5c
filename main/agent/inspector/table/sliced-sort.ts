const stepsBetweenYields = 200

/** A stable merge sort that yields often, so that a million records never hold the program up. */
export function* slicedSort(
  order: Uint32Array,
  compare: (left: number, right: number) => number,
): Generator<void, Uint32Array> {
  const { length } = order
  let from = order
  let to: Uint32Array = new Uint32Array(length)
  let steps = 0
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length)
      const end = Math.min(start + 2 * width, length)
      let left = start
      let right = middle
      for (let next = start; next < end; next++) {
        const takeLeft =
          right >= end || (left < middle && compare(from[left] as number, from[right] as number) <= 0)
        to[next] = from[takeLeft ? left++ : right++] as number
        if (++steps % stepsBetweenYields === 0) yield
      }
    }
    ;[from, to] = [to, from]
  }
  return from
}
