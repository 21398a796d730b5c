import type { ReactNode } from 'react'
import type { Place } from '../../../shared/contract/debugger'
import { call } from '../../bridge'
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
  const open = async () => {
    await call('debugger.source', { file: place.file, target })
    await call('app.focusWindow', {})
  }
  return (
    <button
      type="button"
      className="place-link ellipsis"
      title={`Open ${place.file}:${place.line}`}
      onClick={() => attempt(open)}
    >
      {children}
    </button>
  )
}
