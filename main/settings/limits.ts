/** How many of the latest background problems are kept for the window. */
export const maxProblems = 100
/** Characters in one problem's message or one log entry; the rest is cut off. */
export const maxProblemLength = 4000
/** Bytes in the log file; past this it becomes the one older log that is kept. */
export const maxLogBytes = 1_000_000
/** Milliseconds from a change of settings, breakpoints or recent targets until it is written. */
export const stateWriteDelay = 200
