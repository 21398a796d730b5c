import { useState } from 'react'
import { inspectorLimits } from '../../../shared/inspector/limits'
import { IconButton } from '../../ui/controls'
import { counted } from '../counts'
import { useAnswer } from '../use-answer'
import { ReadOnlyText } from './read-only-text'
import type { ViewProps } from './view'
import { Awaited, GoTo, ViewBar } from './view-bar'

const { textPart } = inspectorLimits
const options = { wordWrap: 'on', lineNumbers: 'off', unusualLineTerminators: 'off' } as const

/** All of a string, or of bytes as UTF-8, a part at a time. */
export function TextView(view: ViewProps) {
  const { value, active } = view
  const [offset, setOffset] = useState(0)
  const isString = view.traits.bytes === undefined
  const query = { kind: 'text', handle: value.handle, offset, count: textPart } as const
  const { answer, failure } = useAnswer(view, active ? query : undefined, { once: isString })
  if (!answer || failure) return <Awaited target={view.target} failure={failure} />

  const { total } = answer
  const unit = isString ? 'character' : 'byte'
  const end = Math.min(answer.offset + textPart, total)
  const hasParts = total > textPart
  return (
    <div className="fill">
      <ReadOnlyText label="Text" text={answer.text} language="plaintext" options={options} />
      <ViewBar>
        <span className="muted ellipsis">
          {hasParts && `${answer.offset.toLocaleString('en')} to ${end.toLocaleString('en')} of `}
          {counted(total, unit)}
          {!isString && ', as UTF-8'}
        </span>
        <span className="spacer" />
        {hasParts && (
          <>
            <IconButton
              icon="chevron-left"
              label="Previous part"
              disabled={offset === 0}
              onClick={() => setOffset(Math.max(0, offset - textPart))}
            />
            <IconButton
              icon="chevron-right"
              label="Next part"
              disabled={end === total}
              onClick={() => setOffset(end)}
            />
            <GoTo label="Go to position" total={total} go={setOffset} />
          </>
        )}
      </ViewBar>
    </div>
  )
}
