import { useEffect, useReducer, useState } from 'react'
import type { Row } from '../../../shared/values/value'
import type { EditorDocument } from '../../editor/editor-document'
import type { EditorHandle } from '../../editor/editor-handle'
import type { monaco, TextModel } from '../../editor/types'
import { selectedFrame, useActivePause, useDebugger } from '../store'
import { listingOf } from '../variables/listings'
import { breakpointDecoration, frameDecorations, valueDecorations } from './decorations'
import { sourceExtensions } from './extensions'

export interface ShownSource {
  editor: EditorHandle
  document: EditorDocument
  file: string
}

function useLayer(
  { editor, document }: ShownSource,
  draw: (model: TextModel) => monaco.editor.IModelDeltaDecoration[],
  inputs: unknown[],
): void {
  // biome-ignore lint/correctness/useExhaustiveDependencies: `inputs` are all that `draw` reads
  useEffect(() => {
    const model = document.model(editor.monaco)
    const ids = model.deltaDecorations([], draw(model))
    return () => {
      if (!model.isDisposed()) model.deltaDecorations(ids, [])
    }
  }, [editor, document, ...inputs])
}

function useLocals(): Row[] {
  const pause = useActivePause()
  const revision = useDebugger((state) => state.revision)
  const [rows, setRows] = useState<Row[]>([])
  useEffect(() => {
    let current = true
    const show = (found: Row[]) => current && setRows(found)
    if (!pause || selectedFrame(pause)?.scopes[0]?.name === 'Global') show([])
    // The variables panel shows why a listing failed.
    else
      listingOf(pause, 0, revision).then(
        ({ page }) => show(page.rows),
        () => show([]),
      )
    return () => {
      current = false
    }
  }, [pause, revision])
  return rows
}

/** Breakpoints, the selected frame's line, its variables, and whatever other features add. */
export function useDecorations(shown: ShownSource): void {
  const { file } = shown
  const breakpoints = useDebugger((state) => state.breakpoints)
  const pause = useActivePause()
  const frame = selectedFrame(pause)
  const locals = useLocals()
  const [turn, refresh] = useReducer((count: number) => count + 1, 0)
  useEffect(() => {
    const stops = sourceExtensions.map((extension) => extension.subscribe?.(refresh))
    return () => {
      for (const stop of stops) stop?.()
    }
  }, [])

  const here = frame?.file === file ? frame : undefined
  useLayer(shown, () => breakpoints.filter((one) => one.file === file).map(breakpointDecoration), [
    breakpoints,
  ])
  useLayer(shown, (model) => (pause && here ? frameDecorations(pause, here, model) : []), [pause])
  useLayer(shown, (model) => (here ? valueDecorations(here, locals, model) : []), [locals])
  useLayer(shown, () => sourceExtensions.flatMap((extension) => extension.decorations?.(file) ?? []), [turn])
}
