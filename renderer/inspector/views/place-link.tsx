import type { ReactNode } from 'react'
import type { Place } from '../../../shared/contract/debugger'
import { revealPlace } from '../../debugger/source/reveal'
import { attempt } from '../../ui/notices'

/** Opens a place in the main window's source. */
export function PlaceLink({
  place,
  target,
  children,
}: {
  place: Place
  target: string
  children: ReactNode
}) {
  return (
    <button
      type="button"
      className="place-link ellipsis"
      title={`Open ${place.file}:${place.line}`}
      onClick={() => attempt(() => revealPlace(place, target))}
    >
      {children}
    </button>
  )
}
