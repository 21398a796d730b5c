export const playgroundWindowLimits = {
  /** Results that a list keeps. An older one is dropped, and its value released. */
  results: 200,
  /** Lines of an error's message that a result shows. */
  messageLines: 12,
  /** Closed playground tabs that can be opened again. */
  closedTabs: 10,
} as const
