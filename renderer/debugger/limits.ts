export const debuggerViewLimits = {
  /** Source tabs. Opening one more closes the one that was used longest ago. */
  sourceTabs: 12,
  /** Lines above the current one that get values at their ends. */
  inlineLines: 200,
  /** Characters of one value at the end of a line. */
  inlineLength: 48,
  /** Milliseconds that the pointer rests on a name before its value shows. */
  hoverDelay: 300,
  /** Milliseconds after which the open list of source files is read again. */
  sourceListInterval: 1000,
} as const
