export const breakpointReportLimits = {
  /** Milliseconds for which hits and log lines are gathered into one report. */
  reportDelay: 50,
  /** Lines of log points in one report. The rest are counted. */
  linesPerReport: 1000,
  /** Characters of one line of a log point. */
  lineLength: 5000,
} as const
