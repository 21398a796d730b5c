export const inspectorLimits = {
  /** Milliseconds between two looks at what the open inspector windows show. */
  watchMs: 170,
  /** Milliseconds after which a view is read in full, for what a quick look misses, such as a renamed function. */
  fullLookMs: 3000,
  /** The share of the program's time that watching one view may take. A costlier one is looked at less often. */
  watchShare: 0.03,
  /** Keys of a big object that a live view lists again in a second: one of 20,000 keys is listed once a second. */
  keysPerSecond: 20_000,
  /** Keys above which an object's list of keys waits for Refresh, since listing them holds up the program. */
  liveKeys: 250_000,
  /** Milliseconds for which a changed row stays marked while the program runs. */
  markMs: 3000,
  /** Milliseconds for which a copy, a search or a sort works before the program gets its turn. */
  sliceMs: 8,
  /** Characters in a copy as JSON or as a literal. A larger one is refused, never cut short. */
  copyLength: 200_000_000,
  /** Hits after which a search stops. */
  searchHits: 500,
  /** Objects after which a search stops. */
  searchObjects: 2_000_000,
  /** Columns in a table. */
  tableColumns: 60,
  /** Records from whose fields a table takes its columns. */
  sampledRecords: 200,
  /** Characters or bytes in one part of the text view. */
  textPart: 200_000,
  /** Bytes in a picture that the picture view shows. */
  pictureBytes: 30_000_000,
  /** Points in a plot. Each point of a longer series shows the range of its numbers. */
  plotPoints: 400,
  /** Numbers up to which a plot follows changes. A longer series is drawn on request. */
  livePlotItems: 5000,
  /** Errors listed from one chain of causes. */
  causes: 50,
  /** Views that one class can offer. */
  customViews: 20,
  /** Windows that `inspect()` can have open at a time. Further calls open nothing. */
  windowsFromCode: 20,
  /** Keys or entries that are moved to keep a renamed one in its place. Past this it goes to the end. */
  reorderedEntries: 10_000,
} as const
