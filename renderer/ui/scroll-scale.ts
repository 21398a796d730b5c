/** Browsers cap an element's height, and lose precision well before the cap. */
const tallest = 4_000_000

/** Maps between a list's true offsets and the scroll positions of an element that may have to be shorter. */
export function scrollScale(count: number, rowHeight: number, viewport: number) {
  const height = Math.min(count * rowHeight, tallest)
  const lastOffset = Math.max(0, count * rowHeight - viewport)
  const ratio = height < count * rowHeight ? lastOffset / (height - viewport) : 1
  return {
    height,
    lastOffset,
    ratio,
    clamp: (offset: number) => Math.max(0, Math.min(offset, lastOffset)),
  }
}
