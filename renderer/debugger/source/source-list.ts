import type { SourceEntry } from '../../../shared/contract/debugger'
import { call } from '../../bridge'
import { useTargets } from '../../shell/targets'
import { reportProblem } from '../../ui/problems'
import { debuggerViewLimits } from '../limits'

/** The files that can be opened. A program goes on loading more, so they are listed again while someone listens. */
export function liveSourceList() {
  const read = () => call('debugger.sources', { target: useTargets.getState().activeId })
  let entries = read()
  return {
    entries: (): Promise<SourceEntry[]> => entries,
    subscribe(changed: () => void): () => void {
      let isWanted = true
      const follow = async () => {
        // The picker shows why the first listing failed.
        let known = JSON.stringify(await entries.catch(() => []))
        while (true) {
          await new Promise((resolve) => setTimeout(resolve, debuggerViewLimits.sourceListInterval))
          if (!isWanted) return
          const fresh = await read()
          const text = JSON.stringify(fresh)
          if (text === known) continue
          known = text
          entries = Promise.resolve(fresh)
          changed()
        }
      }
      follow().catch(reportProblem)
      return () => {
        isWanted = false
      }
    },
  }
}
