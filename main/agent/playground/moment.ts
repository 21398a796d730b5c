import { ownScriptPrefix } from '../../../shared/own-scripts'
import { callSites } from '../core/call-sites'

/** Enough to get past the frames that begin a run, and those of a module that is loading. */
const searchedFrames = 24
const timerCode = /^node:(timers|internal\/(timers|priority_queue|linkedlist))$/
const builtInLoader = 'node:internal/bootstrap/realm'

/**
 * Whether the message that runs now has interrupted Node in its timer code, where setting a timer could corrupt
 * the queue, or while it loads a built-in module, whose exports are then missing.
 */
export function interruptsNode(): boolean {
  const urls = callSites(searchedFrames)
    .map((site) => site.getScriptNameOrSourceURL())
    .filter((url) => url && !url.startsWith(ownScriptPrefix))
  return timerCode.test(urls[0] ?? '') || urls.includes(builtInLoader)
}
