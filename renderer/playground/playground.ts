import { create } from 'zustand'
import type { EditorHandle } from '../editor/editor-handle'
import { Results } from './results'
import { documentOf, usePlaygroundTabs } from './tabs'

/** The main window's results. */
export const mainResults = new Results()

export const usePlaygroundEditor = create<{ editor?: EditorHandle }>(() => ({}))

/** Puts code into the playground and focuses it: at the cursor, or with `ownLine` on a new line at the end. */
export function insertIntoPlayground(code: string, { ownLine = false } = {}): void {
  const { editor } = usePlaygroundEditor.getState()
  const document = documentOf(usePlaygroundTabs.getState().activeId)
  const appended = /(^|\n)$/.test(document.text) ? code : `\n${code}`
  if (!editor) {
    document.text += appended
    return
  }
  if (ownLine) editor.instance.setPosition(document.model(editor.monaco).getFullModelRange().getEndPosition())
  editor.insert(ownLine ? appended : code)
}
