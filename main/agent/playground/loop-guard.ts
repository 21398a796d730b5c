import type { Agent } from '../core/agent'
import { timeLimitError } from '../core/time-limit'
import { now } from '../values/intrinsics'

const checkEvery = 1024

/**
 * V8's time limit covers only the part of a run before its first `await`. So every loop that the playground
 * compiles calls one of these, which throws once the loop has kept the event loop from turning for that long.
 */
export function loopGuard(agent: Agent): () => void {
  let rounds = 0
  let last = 0
  let blocked = 0
  let watching = false

  function turned(): void {
    watching = false
    blocked = 0
  }

  return () => {
    if (++rounds > checkEvery && rounds % checkEvery !== 0) return
    const time = now()
    // One long gap is a pause at a breakpoint, not a loop.
    if (watching) blocked += Math.min(time - last, agent.timeLimit / 5)
    else if (rounds > 8) {
      watching = true
      agent.timers.atNextTurn(turned)
    }
    last = time
    if (blocked > agent.timeLimit && !agent.disposed) throw timeLimitError(agent.timeLimit)
  }
}
