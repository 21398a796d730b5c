import type { Pause, Place } from '../../../shared/contract/debugger'
import { call } from '../../bridge'
import { useTargets } from '../../shell/targets'
import { awaitedFromNow } from '../../ui/attention'
import { selectedFrame, useDebugger } from '../store'
import { activeFile, load, selectFile } from './open-files'

/** Shows a place in the source editor, as a target has it; by default, the active one. */
export async function revealPlace(
  { file, line, column }: Place,
  target = useTargets.getState().activeId,
  { focus = true } = {},
): Promise<void> {
  selectFile(file, { line, column, focusIf: focus ? awaitedFromNow() : undefined })
  await Promise.all([load(file, target), document.hasFocus() || call('app.focusWindow')])
}

export async function openFile(file: string, { focus = false } = {}): Promise<void> {
  selectFile(file, { focusIf: focus ? awaitedFromNow() : undefined })
  await load(file, useTargets.getState().activeId)
}

/** Keeps the editor on the active target's selected frame. */
export function followSelectedFrame(): void {
  let shown: Pause | undefined
  const follow = () => {
    const pause = useDebugger.getState().pauses[useTargets.getState().activeId ?? '']
    const before = selectedFrame(shown)
    if (pause === shown) return
    shown = pause
    const frame = selectedFrame(pause)
    if (!pause || !frame) return
    const known = selectFile(frame.file, { line: frame.line, column: frame.column })
    // Between steps in one file, its text cannot have changed.
    if (known?.target !== pause.target || before?.file !== frame.file) void load(frame.file, pause.target)
  }
  useDebugger.subscribe(follow)
  useTargets.subscribe(follow)
  // Someone who comes back to the window may have edited the file.
  window.addEventListener('focus', () => {
    const open = activeFile()
    if (open) void load(open.file, useTargets.getState().activeId)
  })
}
