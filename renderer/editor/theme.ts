import { useAppearance } from '../ui/appearance'
import type { Monaco } from './types'

const tokenColours = {
  '': 'text',
  identifier: 'text',
  delimiter: 'token-key',
  comment: 'muted',
  keyword: 'token-keyword',
  number: 'token-number',
  function: 'token-function',
  string: 'token-string',
  regexp: 'token-string',
  type: 'token-type',
}

const editorColours = {
  'editor.background': 'background',
  'editor.foreground': 'text',
  'editor.selectionBackground': 'selection',
  'editor.inactiveSelectionBackground': 'selected',
  'editor.lineHighlightBackground': 'chrome',
  'editor.lineHighlightBorder': 'chrome',
  'editor.placeholder.foreground': 'muted',
  'editorCursor.foreground': 'accent-line',
  'editorLineNumber.foreground': 'muted',
  'editorLineNumber.activeForeground': 'text',
  'editorLineNumber.dimmedForeground': 'muted',
  'scrollbarSlider.background': 'border',
  'scrollbarSlider.hoverBackground': 'border-strong',
  'scrollbarSlider.activeBackground': 'border-strong',
  'editorIndentGuide.background1': 'border',
  'editor.rangeHighlightBackground': 'chrome',
  'editor.findMatchBackground': 'selection',
  'editor.findMatchHighlightBackground': 'accent-soft',
  'editorError.foreground': 'danger',
  'editorWidget.background': 'raised',
  'editorWidget.border': 'border-strong',
  'editorSuggestWidget.selectedBackground': 'selected',
  'editorSuggestWidget.selectedForeground': 'text',
  'editorSuggestWidget.selectedIconForeground': 'text',
  'editorSuggestWidget.highlightForeground': 'accent',
  'editorSuggestWidget.focusHighlightForeground': 'accent',
  'input.background': 'field',
  focusBorder: 'focus',
}

/** Gives the editor the colours of theme.css. */
export function applyEditorTheme(monaco: Monaco): void {
  const styles = getComputedStyle(document.documentElement)
  const pen = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D
  // Monaco takes six hex digits only; a canvas spells any opaque colour that way.
  const colour = (name: string) => {
    pen.fillStyle = styles.getPropertyValue(`--${name}`)
    return pen.fillStyle
  }
  monaco.editor.defineTheme('workbench', {
    base: useAppearance.getState().theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: false,
    rules: Object.entries(tokenColours).map(([token, name]) => ({ token, foreground: colour(name) })),
    colors: Object.fromEntries(Object.entries(editorColours).map(([part, name]) => [part, colour(name)])),
  })
  monaco.editor.setTheme('workbench')
}
