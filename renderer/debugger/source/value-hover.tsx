import { useEffect, useMemo, useRef, useState } from 'react'
import type { Value } from '../../../shared/values/value'
import { call } from '../../bridge'
import { release, useOwner } from '../../values/owner'
import { rootPath } from '../../values/shown-value'
import { ValueTree } from '../../values/value-tree'
import { debuggerViewLimits } from '../limits'
import { selectedFrame, useActivePause } from '../store'
import { expressionAt } from './hovered-expression'
import type { ShownSource } from './use-decorations'

interface Hover {
  code: string
  value: Value
  left: number
  top: number
}

const size = { width: 420, height: 250 }

function useHover({ editor, file }: ShownSource, owner: string) {
  const pause = useActivePause()
  const [hover, setHover] = useState<Hover>()
  const timer = useRef<number>(undefined)
  const keep = () => window.clearTimeout(timer.current)

  useEffect(() => {
    setHover(undefined)
    if (!pause || selectedFrame(pause)?.file !== file) return
    const { instance, monaco } = editor
    let pointed: string | undefined
    const soon = (action: () => unknown) => {
      window.clearTimeout(timer.current)
      timer.current = window.setTimeout(action, debuggerViewLimits.hoverDelay)
    }
    const hide = () => {
      pointed = undefined
      setHover(undefined)
    }
    const show = async (key: string, code: string, lineNumber: number, column: number) => {
      // The pause may have ended meanwhile, and then there is nothing to show.
      const value = await call('playground.peek', { context: { target: pause.target }, code, owner }).catch(
        () => null,
      )
      const spot = instance.getScrolledVisiblePosition({ lineNumber, column })
      const box = instance.getDomNode()?.getBoundingClientRect()
      if (pointed !== key) return
      if (!value || !spot || !box) return setHover(undefined)
      const left = Math.max(0, Math.min(box.left + spot.left, window.innerWidth - size.width))
      setHover({
        code,
        value,
        left,
        top: Math.min(box.top + spot.top + spot.height, window.innerHeight - size.height),
      })
    }
    const listeners = [
      instance.onMouseMove(({ target }) => {
        const position =
          target.type === monaco.editor.MouseTargetType.CONTENT_TEXT ? target.position : undefined
        const line = position && instance.getModel()?.getLineContent(position.lineNumber)
        const found = position && line ? expressionAt(line, position.column - 1) : undefined
        const key = found && `${position?.lineNumber} ${found.start} ${found.code}`
        if (key === pointed) return
        pointed = key
        soon(
          position && found && key ? () => show(key, found.code, position.lineNumber, found.start + 1) : hide,
        )
      }),
      instance.onMouseLeave(() => {
        pointed = undefined
        if (!document.querySelector('.value-hover:hover')) soon(hide)
      }),
      instance.onMouseDown(hide),
      instance.onDidScrollChange((scroll) => (scroll.scrollTopChanged || scroll.scrollLeftChanged) && hide()),
      instance.onKeyDown(hide),
    ]
    return () => {
      pointed = undefined
      window.clearTimeout(timer.current)
      for (const listener of listeners) listener.dispose()
    }
  }, [editor, file, pause, owner])
  return { hover, keep, hide: () => setHover(undefined) }
}

function HoverTree({ hover: { code, value } }: { hover: Hover }) {
  const rows = useMemo(
    () => [{ key: code, label: code, value, path: rootPath(code, code), open: true }],
    [code, value],
  )
  return <ValueTree label={`Value of ${code}`} rows={rows} owner={useOwner('hover')} />
}

/** The value of the name under the pointer, as a tree like any other: it expands, drags and opens. */
export function ValueHover({ shown }: { shown: ShownSource }) {
  const owner = useOwner('hover')
  const { hover, keep, hide } = useHover(shown, owner)
  const isShown = hover !== undefined
  useEffect(() => (isShown ? () => release(owner) : undefined), [isShown, owner])
  if (!hover) return null
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the tree inside is the control
    <div
      className="value-hover"
      style={{ left: hover.left, top: hover.top, maxWidth: size.width, maxHeight: size.height }}
      data-expandable={hover.value.expandable || undefined}
      onMouseEnter={keep}
      onMouseLeave={(event) => event.buttons === 0 && !document.querySelector('dialog[open]') && hide()}
      onKeyDown={(event) => event.key === 'Escape' && hide()}
    >
      <HoverTree key={hover.code} hover={hover} />
    </div>
  )
}
