import { computePosition, flip, shift } from '@floating-ui/dom'
import { useId, useLayoutEffect, useRef, useState } from 'react'
import type { Failure } from '../../shared/contract/define'
import { toFailure } from '../../shared/failure'
import { Button } from './controls'
import './name-input.css'

export interface InlineEdit {
  /** The field's accessible name. */
  label: string
  initial: string
  placeholder?: string
  /** What this throws shows under the field, which stays open. A string in its `details.free` is offered instead. */
  commit(text: string): unknown
}

/** Edits one line in place: Enter commits, Escape cancels, and leaving it commits a change. */
export function NameInput({ label, initial, placeholder, commit, onDone }: InlineEdit & { onDone(): void }) {
  const [text, setText] = useState(initial)
  const [failure, setFailure] = useState<Failure>()
  const input = useRef<HTMLInputElement>(null)
  const settled = useRef(false)
  const failureId = useId()
  useLayoutEffect(() => {
    input.current?.focus({ preventScroll: true })
    input.current?.select()
  }, [])

  const cancel = () => {
    settled.current = true
    onDone()
  }
  const submit = async (submitted: string) => {
    if (settled.current) return
    settled.current = true
    try {
      await commit(submitted)
      onDone()
    } catch (error) {
      settled.current = false
      setFailure(toFailure(error))
      input.current?.focus()
    }
  }
  // In the top layer, so that no row or panel clips it.
  const place = (popover: HTMLElement | null) => {
    if (!popover || !input.current) return
    popover.showPopover()
    const middleware = [flip(), shift({ padding: 4 })]
    void computePosition(input.current, popover, {
      strategy: 'fixed',
      placement: 'bottom-start',
      middleware,
    }).then(({ x, y }) => Object.assign(popover.style, { left: `${x}px`, top: `${y}px` }))
  }
  const free = failure?.details?.free
  return (
    <span className="name-input">
      <input
        ref={input}
        className="code"
        aria-label={label}
        aria-invalid={failure !== undefined}
        aria-describedby={failure && failureId}
        placeholder={placeholder}
        spellCheck={false}
        value={text}
        onChange={(event) => {
          setText(event.target.value)
          setFailure(undefined)
        }}
        onKeyDown={(event) => {
          event.stopPropagation()
          if (event.nativeEvent.isComposing) return
          if (event.key === 'Enter') void submit(text)
          else if (event.key === 'Escape') cancel()
          else if (event.key === 'Tab' && typeof free === 'string') void submit(free)
          else return
          event.preventDefault()
        }}
        onBlur={(event) => {
          const onlyWindowLeft = event.target.ownerDocument.activeElement === event.target
          if (settled.current || onlyWindowLeft) return
          if (failure || text === initial) cancel()
          else void submit(text)
        }}
      />
      {failure && (
        <span ref={place} id={failureId} className="name-failure" popover="manual" role="alert">
          {failure.message}
          {typeof free === 'string' && (
            <Button onMouseDown={(event) => event.preventDefault()} onClick={() => submit(free)}>
              Use {free} <kbd>Tab</kbd>
            </Button>
          )}
        </span>
      )}
    </span>
  )
}
