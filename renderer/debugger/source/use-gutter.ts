import { useEffect } from 'react'
import type { monaco } from '../../editor/types'
import { showCommandMenu } from '../../shell/commands'
import { attempt } from '../../ui/notices'
import { breakpointAt, toggleBreakpoint } from '../breakpoints/actions'
import { gutterHint } from './decorations'
import type { ShownSource } from './use-decorations'

/** A click in the gutter toggles a breakpoint, and a right click offers the other kinds. */
export function useGutter({ editor, file }: ShownSource): void {
  useEffect(() => {
    const { instance } = editor
    const { GUTTER_GLYPH_MARGIN, GUTTER_LINE_NUMBERS, GUTTER_LINE_DECORATIONS } =
      editor.monaco.editor.MouseTargetType
    const lineOf = ({ target }: monaco.editor.IEditorMouseEvent) => {
      const isGutter =
        target.type === GUTTER_GLYPH_MARGIN ||
        target.type === GUTTER_LINE_NUMBERS ||
        target.type === GUTTER_LINE_DECORATIONS
      return isGutter && !target.detail.isAfterLines ? target.position.lineNumber : undefined
    }
    const hint = instance.createDecorationsCollection()
    const listeners = [
      instance.onMouseMove((event) => {
        const line = lineOf(event)
        hint.set(line === undefined || breakpointAt({ file, line }) ? [] : [gutterHint(line)])
      }),
      instance.onMouseLeave(() => hint.clear()),
      instance.onMouseDown((event) => {
        const line = lineOf(event)
        if (line === undefined || !event.event.leftButton) return
        hint.clear()
        void attempt(() => toggleBreakpoint({ file, line }))
      }),
      instance.onContextMenu((event) => {
        const line = lineOf(event)
        if (line === undefined) return
        event.event.preventDefault()
        const context = { sourceLine: { file, line }, breakpoint: breakpointAt({ file, line }) }
        void showCommandMenu(['gutter'], context, event.event.browserEvent)
      }),
    ]
    return () => {
      hint.clear()
      for (const listener of listeners) listener.dispose()
    }
  }, [editor, file])
}
