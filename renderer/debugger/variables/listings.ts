import type { Pause, ScopeListing } from '../../../shared/contract/debugger'
import { call } from '../../bridge'
import { executionOf } from '../store'

const listings = new WeakMap<Pause, Map<number, { revision: number; listing: Promise<ScopeListing> }>>()
const lastShown = new Map<number, ScopeListing>()

/** A scope of the selected frame. The variables panel and the editor share one request for it. */
export function listingOf(pause: Pause, scope: number, revision: number): Promise<ScopeListing> {
  const ofPause = listings.get(pause) ?? new Map()
  listings.set(pause, ofPause)
  const known = ofPause.get(scope)
  if (known?.revision === revision) return known.listing

  const listing = call('debugger.scope', { target: pause.target, frame: pause.selected, scope }).then(
    (fresh) => {
      lastShown.set(scope, fresh)
      return fresh
    },
    (error: unknown) => {
      // The next step overtook the request. Its own listing is about to replace this one.
      const execution = executionOf(pause.target)
      const earlier = lastShown.get(scope)
      if (earlier && (execution.state !== 'paused' || execution.pause !== pause)) return earlier
      throw error
    },
  )
  ofPause.set(scope, { revision, listing })
  return listing
}
