import { ownScriptPrefix } from '../../../shared/own-scripts'
import { callSites } from '../core/call-sites'

/** Enough to get past the frames that begin a run. */
const searchedFrames = 12
const timerCode = /^node:(timers|internal\/(timers|priority_queue|linkedlist))$/

/** Whether the message that runs now has interrupted Node's timer code. Setting a timer could then corrupt its queue. */
export function interruptsTimers(): boolean {
  for (const site of callSites(searchedFrames)) {
    const url = site.getScriptNameOrSourceURL()
    if (url && !url.startsWith(ownScriptPrefix)) return timerCode.test(url)
  }
  return false
}
