import type { LinkEntry } from '../../shared/contract/links'
import { useTargets } from '../shell/targets'
import { notify } from '../ui/notices'

/** An inspector window has no links panel, so a new link says what it is, and what it cannot see. */
export function announce({ kind, title, detail, pending, notes }: LinkEntry): void {
  const waits = pending ? ['It takes effect when the program continues.'] : []
  const { frames, activeId = '' } = useTargets.getState()
  const late = kind === 'link' && frames[activeId] ? ['Calls that have begun go on without it.'] : []
  const remarks = [...waits, ...late, ...notes]
  notify([`Added “${detail}” on ${title.replace(/ =$/, '')}.`, ...remarks].join(' '), {
    tone: remarks.length > 0 ? 'info' : 'good',
  })
}
