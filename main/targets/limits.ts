export const targetLimits = {
  /** Milliseconds that an exiting process is kept for its last snapshots. */
  exitTime: 5000,
  /** Milliseconds that a detach waits for a target that still answers. */
  detachTime: 30_000,
  /** Milliseconds for a launched command to start a Node process. */
  launchTime: 60_000,
  /** Milliseconds between asking launched processes to end and killing them. */
  stopTime: 2000,
  /** Characters in one reply or event of the agent. */
  agentMessageLength: 64 * 1024 * 1024,
  /** Targets at one time. Further child processes and workers run without the workbench. */
  targets: 64,
  /** Evaluations on a frame after which a paused program's garbage is collected, which keeps V8 from stalling. */
  frameEvaluations: 500,
  /** Recent addresses and launches that are remembered. */
  recents: 10,
} as const
