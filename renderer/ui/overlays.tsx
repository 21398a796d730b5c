import { type ComponentProps, type ReactNode, useLayoutEffect, useRef } from 'react'
import { flushSync } from 'react-dom'
import { create } from 'zustand'
import { Boundary } from './boundary'
import { activeWindow } from './windows'

interface Overlay {
  id: number
  view: Window
  content: ReactNode
  dismiss(): void
}

const useOverlays = create<{ overlays: Overlay[] }>(() => ({ overlays: [] }))
let lastId = 0

/** Shows a `<Dialog>` until it calls `close`, and resolves with what it passes, once the focus is back. */
export function showOverlay<Result = void>(
  render: (close: (result?: Result) => void) => ReactNode,
  view: Window = activeWindow(),
): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const id = ++lastId
    const close = (result?: Result) => {
      queueMicrotask(() => {
        flushSync(() =>
          useOverlays.setState(({ overlays }) => ({ overlays: overlays.filter((each) => each.id !== id) })),
        )
        resolve(result)
      })
    }
    const overlay = { id, view, content: render(close), dismiss: () => close() }
    useOverlays.setState(({ overlays }) => ({ overlays: [...overlays, overlay] }))
  })
}

export function dismissOverlays(view: Window): void {
  for (const overlay of useOverlays.getState().overlays) if (overlay.view === view) overlay.dismiss()
}

export function Overlays({ view }: { view: Window }) {
  const overlays = useOverlays((state) => state.overlays)
  return overlays
    .filter((overlay) => overlay.view === view)
    .map(({ id, content, dismiss }) => (
      <Boundary key={id} name="A dialog" onFailure={dismiss}>
        {content}
      </Boundary>
    ))
}

type ModalProps = ComponentProps<'dialog'> & { onDismiss(): void; dismissOnBackdrop?: boolean }

/** The platform's modal layer, which traps and restores the focus in whichever window it stands. */
export function Modal({ onDismiss, dismissOnBackdrop, ...rest }: ModalProps) {
  const ref = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    const dialog = ref.current
    dialog?.showModal()
    const first =
      dialog?.querySelector<HTMLElement>('[data-autofocus]') ??
      dialog?.querySelector<HTMLElement>('input:enabled, textarea, select, [type=submit]:enabled')
    first?.focus()
    if (first?.tagName === 'INPUT') (first as HTMLInputElement).select()
    return () => dialog?.close()
  }, [])
  return (
    <dialog
      ref={ref}
      onCancel={(event) => {
        event.preventDefault()
        onDismiss()
      }}
      onMouseDown={(event) => {
        if (!dismissOnBackdrop || event.target !== event.currentTarget) return
        event.preventDefault()
        onDismiss()
      }}
      {...rest}
    />
  )
}
