export const outputLimits = {
  /** Characters of a program's output that are kept. */
  tailLength: 500_000,
  /** Characters in one batch. Of a faster flood, only the end is sent. */
  batchLength: 32_000,
  /** Milliseconds between batches. */
  batchTime: 100,
  /** Changes between standard output and standard error that are kept. */
  chunks: 2000,
  /** Lines that the output panel keeps. */
  lines: 10_000,
  /** Characters after which a line continues on the next row. */
  rowLength: 2000,
} as const
