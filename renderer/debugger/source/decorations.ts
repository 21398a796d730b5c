import type { Breakpoint, Frame, Pause } from '../../../shared/contract/debugger'
import { previewText, type Row } from '../../../shared/values/value'
import type { monaco, TextModel } from '../../editor/types'
import { iconOf, isWaiting, shownLineOf, statusOf } from '../breakpoints/looks'
import { debuggerViewLimits } from '../limits'
import { inlineValues } from './inline-values'

type Decoration = monaco.editor.IModelDeltaDecoration

function at(line: number, column: number, options: Decoration['options'], width = 0): Decoration {
  return {
    range: { startLineNumber: line, startColumn: column, endLineNumber: line, endColumn: column + width },
    options,
  }
}

export function gutterHint(line: number): Decoration {
  return at(line, 1, {
    glyphMarginClassName: 'codicon codicon-debug-breakpoint source-glyph source-glyph-hint',
  })
}

/** The hover takes Markdown, and a status quotes the person's code and the program's errors. */
const asPlainText = (text: string) => text.replace(/[!-/:-@[-`{-~]/g, '\\$&')

export function breakpointDecoration(breakpoint: Breakpoint): Decoration {
  const faint = !breakpoint.enabled || isWaiting(breakpoint) ? 'source-glyph-faint' : ''
  return at(shownLineOf(breakpoint), 1, {
    glyphMarginClassName: `codicon codicon-${iconOf(breakpoint)} source-glyph ${faint}`,
    glyphMarginHoverMessage: { value: asPlainText(statusOf(breakpoint)) },
  })
}

export function frameDecorations(
  { selected, reason }: Pause,
  { line, column }: Frame,
  model: TextModel,
): Decoration[] {
  if (line > model.getLineCount()) return []
  const kind = reason === 'exception' ? 'thrown' : selected === 0 ? 'current' : 'caller'
  const word = model.getWordAtPosition({ lineNumber: line, column })
  return [
    at(line, 1, {
      isWholeLine: true,
      className: `source-line-${kind}`,
      marginClassName: `source-line-${kind}`,
      linesDecorationsClassName: 'codicon codicon-triangle-right source-arrow',
    }),
    at(line, column, { className: 'source-spot' }, word ? word.endColumn - column : 1),
  ]
}

export function valueDecorations({ line, firstLine }: Frame, rows: Row[], model: TextModel): Decoration[] {
  if (line > model.getLineCount()) return []
  const first = Math.max(firstLine, line - debuggerViewLimits.inlineLines)
  const lines = Array.from({ length: Math.max(1, line - first) }, (_, index) =>
    model.getLineContent(first + index),
  )
  const variables = rows.flatMap(({ name, value }) =>
    value && name !== 'this' && value.kind !== 'function' && value.kind !== 'class'
      ? { name, text: previewText(value.preview) }
      : [],
  )
  return [...inlineValues(lines, variables)].map(([index, note]) =>
    at(first + index, model.getLineMaxColumn(first + index), {
      showIfCollapsed: true,
      after: { content: `   ${note}`, inlineClassName: 'source-value' },
    }),
  )
}
