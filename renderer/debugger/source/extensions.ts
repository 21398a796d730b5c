import type { monaco, TextRange } from '../../editor/types'
import type { MenuItem } from '../../ui/menu-items'

/** Where the source editor's menu was opened. Lines and columns count from 1. */
export interface SourceSpot {
  file: string
  target: string | undefined
  line: number
  column: number
  /** Missing when nothing is selected. */
  selection: TextRange | undefined
  /** The selected text. */
  text: string
}

/** What another feature adds to the source editor. */
export interface SourceExtension {
  decorations?(file: string): monaco.editor.IModelDeltaDecoration[]
  /** Calls back when the decorations have changed, until the returned function is called. */
  subscribe?(refresh: () => void): () => void
  menuItems?(spot: SourceSpot): MenuItem[]
}

export const sourceExtensions: SourceExtension[] = []

export function extendSourceEditor(extension: SourceExtension): void {
  sourceExtensions.push(extension)
}
