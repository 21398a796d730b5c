import { type ReactNode, useState } from 'react'
import { messageOf } from '../../../shared/failure'
import { isLive } from '../../shell/targets'
import { Empty, Message } from '../../ui/controls'
import { Progress } from '../../ui/progress'
import { positionIn } from '../counts'
import './views.css'

export function ViewBar({ children }: { children: ReactNode }) {
  return <div className="view-bar">{children}</div>
}

/** A field that takes a position, so that any of millions of rows is one step away. */
export function GoTo({ label, total, go }: { label: string; total: number; go(position: number): unknown }) {
  const [failure, setFailure] = useState<string>()
  return (
    <>
      {failure && (
        <span className="ellipsis view-failure" role="alert" title={failure}>
          {failure}
        </span>
      )}
      <input
        className="go-to"
        aria-label={label}
        aria-invalid={failure !== undefined}
        placeholder={label}
        onChange={() => setFailure(undefined)}
        onKeyDown={(event) => {
          try {
            if (event.key === 'Enter') go(positionIn(event.currentTarget.value, total))
          } catch (error) {
            setFailure(messageOf(error))
          }
        }}
      />
    </>
  )
}

/** What a view shows until it has its content. */
export function Awaited({ target, failure }: { target: string; failure?: string }) {
  if (!isLive(target)) return <Empty>This was not read before the program ended.</Empty>
  return failure === undefined ? <Progress label="Loading…" /> : <Message>{failure}</Message>
}
