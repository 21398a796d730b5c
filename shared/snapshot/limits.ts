export const megabyte = 1024 * 1024

export function megabytes(size: number): string {
  return `${Math.round(size / megabyte)} MB`
}

export const snapshotLimits = {
  /** Characters in a snapshot that is taken unasked. A larger value stays live only. */
  automaticSize: 16 * megabyte,
  /** Characters in a snapshot that is taken on request. */
  requestedSize: 256 * megabyte,
  /** Objects in one snapshot. */
  objects: 3_000_000,
  /** Fields and items in one snapshot. */
  slots: 30_000_000,
  /** Characters in one line of a snapshot, and so in the keys of one object. */
  longestLine: 16 * megabyte,
  /** Fields and items up to which a value stored from the workbench is taken in one piece. */
  onePieceSlots: 10_000,
  /** Milliseconds for which one slice of a snapshot holds up a running program. */
  sliceTime: 12,
  /** Characters after which a snapshot starts a new line, and in one piece of a long string or a buffer. */
  lineLength: 48 * 1024,
  /** Bits in a BigInt. A larger one becomes a placeholder. */
  bigintBits: 2 ** 20,
  /** Characters of snapshots in one message to or from a target. */
  messageSize: 512 * 1024,
  /** Remarks on one snapshot or one copy. */
  notes: 20,
  /** The newest `vm` contexts in which a copy's classes are sought, beside the program's own. Each costs a walk of the heap. */
  searchedContexts: 4,
  /** Pairs of objects that one comparison looks at. */
  comparedPairs: 3_000_000,
} as const

/** What a snapshot has too much of, if anything. Past these, its graph would not fit in memory. */
export function excessOf(objects: number, slots: number, lineLength: number): string | undefined {
  const counted = (count: number) => count.toLocaleString('en')
  if (objects > snapshotLimits.objects) return `more than ${counted(snapshotLimits.objects)} objects`
  if (slots > snapshotLimits.slots) return `more than ${counted(snapshotLimits.slots)} fields and items`
  return lineLength > snapshotLimits.longestLine
    ? `a line of more than ${megabytes(snapshotLimits.longestLine)}`
    : undefined
}
