export const playgroundLimits = {
  /** Characters of code in one run. */
  codeLength: 1_000_000,
  /** Milliseconds that a hover or a completion may keep the program busy. */
  peekTime: 500,
  /** Properties that completion offers. Typing narrows them. */
  completions: 1000,
  /** Milliseconds within which an `await` that settles is shown as a plain result, never as pending. */
  pendingAfter: 200,
  /** Milliseconds for which a run waits for a running program to come out of Node's own timer code, or its loading of a built-in module. */
  momentPatience: 500,
} as const
