/** `1 item`, `1,000,000 items`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : `${noun.replace(/y$/, 'ie')}s`}`
}

/** A position that a person typed, in decimal or as `0x1f`. Below zero it counts from the end. */
export function positionIn(text: string, total: number): number {
  const typed = Number(text.replace(/[\s,_]/g, '') || Number.NaN)
  const position = typed < 0 ? total + typed : typed
  if (Number.isInteger(position) && position >= 0 && position < total) return position
  throw new RangeError(
    total === 0
      ? 'There is nothing to go to.'
      : `Type a whole number from 0 to ${(total - 1).toLocaleString('en')}.`,
  )
}
