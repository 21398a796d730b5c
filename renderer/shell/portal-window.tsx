import { type ReactNode, useEffect, useRef, useState } from 'react'
import { createPortal, flushSync } from 'react-dom'
import { Boundary } from '../ui/boundary'
import { Notices, notify } from '../ui/notices'
import { Overlays } from '../ui/overlays'
import { guaranteeAnimationFrames } from './animation-frames'
import { focusFirstPane } from './focus'
import { mirrorStyles } from './mirror-styles'
import { type Context, useSubjects } from './subjects'
import { serveWindow } from './window-services'

declare module './subjects' {
  interface Subjects {
    /** The portal window that holds the focus. The main window has none. */
    portal: Window
  }
}

interface Props {
  /** Unique among open windows; `app.focusWindow` takes it. */
  name: string
  title: string
  /** Where it opens, in screen pixels. */
  bounds: { width: number; height: number; left?: number; top?: number }
  /** Seen by commands everywhere in the window, so that a command which `needs` one has keys local to it. */
  subjects?: Context
  /** The person closed it: stop drawing it. */
  onClose(): void
  children: ReactNode
}

/** A real window of the system for as long as it is drawn. Its content shares this window's stores and bridge. */
export function PortalWindow({ name, title, bounds, subjects, onClose, children }: Props) {
  const [view, setView] = useState<Window>()
  const latest = useRef({ bounds, title, onClose })
  latest.current = { bounds, title, onClose }
  const ref = useSubjects<HTMLElement>(() => ({ portal: view, ...subjects }))

  useEffect(() => {
    const features = Object.entries(latest.current.bounds)
      .filter(([, pixels]) => pixels !== undefined)
      .map(([side, pixels]) => `${side}=${Math.round(pixels)}`)
    const opened = window.open('about:blank', name, features.join(','))
    if (!opened) {
      notify('The window could not be opened. Close some others and try again.', { tone: 'danger' })
      latest.current.onClose()
      return
    }
    opened.document.title = latest.current.title
    opened.document.documentElement.style.background = getComputedStyle(document.body).backgroundColor
    guaranteeAnimationFrames(opened)
    const styles = mirrorStyles(opened.document)
    const stopServing = serveWindow(opened)
    const stopFocusing = focusFirstPane(opened.document)
    const closed = () => {
      // At once, while the window still works: an editor that starts or stops in a dead one breaks halfway.
      flushSync(() => setView(undefined))
      latest.current.onClose()
    }
    const close = () => opened.close()
    opened.addEventListener('pagehide', closed)
    window.addEventListener('pagehide', close)
    void styles.loaded.then(() => opened.closed || setView(opened))
    return () => {
      opened.removeEventListener('pagehide', closed)
      window.removeEventListener('pagehide', close)
      styles.stop()
      stopServing()
      stopFocusing()
      close()
    }
  }, [name])

  useEffect(() => {
    if (view) view.document.title = title
  }, [view, title])

  if (!view) return null
  return createPortal(
    <>
      <main ref={ref} className="window-content" aria-label={title}>
        <Boundary name="This window">{children}</Boundary>
      </main>
      <Overlays view={view} />
      <Notices view={view} />
    </>,
    view.document.body,
  )
}
