export const valueLimits = {
  /** Rows in one page. */
  pageRows: 1000,
  /** Characters in any one name, handle or token that a target sends. */
  textLength: 4096,
  /** Characters after which a preview lists no more members. */
  previewLength: 100,
  /** Characters of a string that its preview shows. A longer string opens as chunks. */
  stringPreviewLength: 200,
  /** Characters in one row of a long string. */
  chunkLength: 200,
  /** Keys above which an object's list of keys is kept for as long as it is open, rather than read again. */
  relistedKeys: 2000,
  /** Long strings and symbols that one view keeps reachable, latest first. */
  shownPrimitives: 5000,
} as const
