export const persistedLimits = {
  /** Bytes of changes after which a journal compacts itself, unless the value is larger still. */
  journalSlack: 256 * 1024,
  /** Items of an array with holes that a reference can reach into. */
  sparseLength: 10_000_000,
  /** Characters of a string from which an edit in the tree starts. */
  editedLength: 10_000,
} as const
