export const agentLimits = {
  /** Milliseconds that a program waits for the workbench to answer a call such as `chest.fetch`. */
  answerTime: 120_000,
  /** Milliseconds that an exiting program waits for a workbench that has fallen silent. */
  exitPatience: 1500,
} as const
