import type { Failure } from '../../shared/contract/define'
import { Button, Message } from '../ui/controls'

/** Why a name was refused, with the free one that the failure offers. */
export function Refusal({ failure, onUse }: { failure: Failure; onUse(free: string): void }) {
  const free = failure.details?.free
  return (
    <Message>
      <span className="chest-refusal">
        {failure.message}
        {typeof free === 'string' && <Button onClick={() => onUse(free)}>Use {free}</Button>}
      </span>
    </Message>
  )
}
