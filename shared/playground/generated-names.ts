/** The names that rewritten code uses. Main writes them, and the agent takes them out of what it shows. */
export const generatedNames = {
  /** The agent's side of one run. */
  run: '__cwRun',
  /** An object with one accessor for each name that the code reads or writes. */
  scope: '__cw',
  /** The same, for names that are called. */
  callees: '__cwCall',
  /** The same, for names under `typeof`, which may be missing. */
  types: '__cwType',
  /** A loop's time check. */
  guard: '__cwGuard',
} as const
