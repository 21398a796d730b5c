import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Inspections } from './inspections'

/**
 * Stops the agent's timer while the person pauses or steps. Its ticks are code like any other, and a pause that
 * waits for the program's next line would keep stopping in them. Gives whether a target's timer is to rest.
 */
export function restWhileDebugging(
  { debug, targets }: Parts & { debug: Debugger },
  inspections: Inspections,
): (target: string) => boolean {
  const resting = new Set<string>()
  debug.onStateChanged((id, { state }) => {
    const rests = state !== 'running'
    const isNews = rests !== resting.has(id)
    if (rests) resting.add(id)
    else resting.delete(id)
    // The call also has the agent look, which at a pause finds what changed since its last tick.
    const target = (isNews || state === 'paused') && targets.find(id)
    if (!target || !inspections.list().some(({ value }) => value.target === id)) return
    target.agent.call('inspector.rest', { rests }).catch(target.fault)
  })
  return (target) => resting.has(target)
}
