import { useEffect, useState } from 'react'
import { Button, Icon } from './controls'
import { windowLimits } from './limits'
import { notify } from './notices'

/**
 * Runs work, and shows a notice with Cancel once it takes long. Cancelling aborts the signal and rejects with an
 * `AbortError`, which `attempt` passes over. `report` replaces the notice's text.
 */
export async function withProgress<Result>(
  label: string,
  work: (signal: AbortSignal, report: (text: string) => void) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController()
  const { signal } = controller
  let text = label
  let notice: ReturnType<typeof notify> | undefined
  const timer = setTimeout(() => {
    notice = notify(text, { busy: true, action: { label: 'Cancel', run: () => controller.abort() } })
  }, windowLimits.progressDelay)
  const cancelled = new Promise<never>((_, reject) =>
    signal.addEventListener('abort', () => reject(signal.reason)),
  )
  const report = (next: string) => {
    text = next
    notice?.update(next)
  }
  try {
    return await Promise.race([work(signal, report), cancelled])
  } finally {
    clearTimeout(timer)
    notice?.dismiss()
  }
}

/** Progress in place. Draw it for as long as the work lasts: it stays blank while the work is still quick. */
export function Progress({
  label,
  cancel = 'Cancel',
  onCancel,
}: {
  label: string
  cancel?: string
  onCancel?(): void
}) {
  const [late, setLate] = useState(false)
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), windowLimits.progressDelay)
    return () => clearTimeout(timer)
  }, [])
  if (!late) return null
  return (
    <span className="progress" role="status">
      <Icon name="loading" />
      <span className="ellipsis">{label}</span>
      {onCancel && (
        <Button variant="quiet" onClick={onCancel}>
          {cancel}
        </Button>
      )}
    </span>
  )
}
