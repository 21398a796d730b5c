export const treeLimits = {
  /** Rows that a tree asks for at a time. */
  pageRows: 100,
  /** Pages that a tree keeps of one open value; those out of sight go first. */
  keptPages: 12,
  /** Rows that can be selected at once. */
  selectedRows: 10_000,
} as const
