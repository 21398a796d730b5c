export const megabyte = 1024 * 1024

export function megabytes(size: number): string {
  return `${Math.round(size / megabyte)} MB`
}

export const snapshotLimits = {
  /** Characters in a snapshot that is taken unasked. A larger value stays live only. */
  automaticSize: 16 * megabyte,
  /** Characters in a snapshot that is taken on request. */
  requestedSize: 256 * megabyte,
  /** Fields and items up to which a value stored from the workbench is taken in one piece. */
  onePieceSlots: 10_000,
  /** Milliseconds for which one slice of a snapshot holds up a running program. */
  sliceTime: 12,
  /** Characters after which a snapshot starts a new line, and in one piece of a long string or a buffer. */
  lineLength: 48 * 1024,
  /** Bits in a BigInt. A larger one becomes a placeholder. */
  bigintBits: 2 ** 20,
  /** Characters of snapshots in one message to or from a target. */
  messageSize: megabyte,
  /** Remarks on one snapshot or one copy. */
  notes: 20,
  /** Pairs of objects that one comparison looks at. */
  comparedPairs: 3_000_000,
} as const
