import process from 'node:process'
import { now } from '../values/intrinsics'
import type { Agent } from './agent'
import { agentLimits } from './limits'

/**
 * A process that calls `process.exit` or crashes waits for its debugger in a state where code still runs. One
 * whose event loop drains waits only after V8 has been shut to all code, too late for last snapshots and output.
 * So there the agent waits itself, in the last `exit` listener, where protocol messages still interrupt it.
 */
export function keepLastMoment(agent: Agent): void {
  function wait(): void {
    const cell = new Int32Array(new SharedArrayBuffer(4))
    agent.act(() => agent.emit('core.exiting', {}))
    while (!agent.disposed && now() - agent.lastActed < agentLimits.exitPatience) Atomics.wait(cell, 0, 0, 2)
  }
  function listenLast(): void {
    process.off('exit', wait).on('exit', wait)
  }
  process.on('beforeExit', listenLast)
  agent.onDispose(() => process.off('beforeExit', listenLast).off('exit', wait))
}
