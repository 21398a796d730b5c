import { useActiveTarget } from '../shell/targets'
import { Dot } from '../ui/controls'
import { endingOf, factsOf } from './target-state'

export function TargetStatus() {
  const target = useActiveTarget()
  if (!target) return null
  const ending = endingOf(target)
  return (
    <span className="status-item" role="status">
      {target.state === 'unresponsive' && <Dot tone="danger" />}
      {target.state === 'unresponsive' && 'Not answering: it may be stopped, or blocked in native code. '}
      <span className="ellipsis">{ending ? `${target.title} has ended. ${ending}` : factsOf(target)}</span>
    </span>
  )
}
