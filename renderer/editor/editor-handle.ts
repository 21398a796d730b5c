import type { EvaluationContext } from '../../shared/contract/playground'
import { call } from '../bridge'
import { activeTargetId } from '../shell/targets'
import type { Editor, Monaco, TextModel, TextRange } from './types'

declare module '../shell/subjects' {
  interface Subjects {
    editor: EditorHandle
  }
}

/** Some of an editor's text, with where it stands. */
export interface Excerpt {
  code: string
  model: TextModel
  range: TextRange
}

const handles = new WeakMap<Editor, EditorHandle>()

/** What commands do with an editor, whichever one it is. */
export class EditorHandle {
  constructor(
    readonly monaco: Monaco,
    readonly instance: Editor,
    private readonly ownContext: () => EvaluationContext | undefined,
  ) {
    handles.set(instance, this)
  }

  static showing(monaco: Monaco, model: TextModel): EditorHandle | undefined {
    const editor = monaco.editor.getEditors().find((each) => each.getModel() === model)
    return editor && handles.get(editor as Editor)
  }

  get readOnly(): boolean {
    return this.instance.getOption(this.monaco.editor.EditorOption.readOnly)
  }

  get hasSelection(): boolean {
    return this.instance.getSelection()?.isEmpty() === false
  }

  /** Where this editor's code runs. */
  async context(): Promise<EvaluationContext> {
    return this.ownContext() ?? { target: await activeTargetId() }
  }

  all(): Excerpt | undefined {
    return this.excerpt(this.instance.getModel()?.getFullModelRange())
  }

  /** The selection. Without one: the statement at the cursor, or in a read-only editor the name under it. */
  async chosen(): Promise<Excerpt | undefined> {
    const model = this.instance.getModel()
    const selection = this.instance.getSelection()
    if (!model || !selection) return undefined
    if (!selection.isEmpty()) return this.excerpt(selection)
    const cursor = selection.getPosition()
    const { Range } = this.monaco
    if (this.readOnly) {
      const { lineNumber } = cursor
      const end = model.getWordAtPosition(cursor)?.endColumn ?? 1
      const path = /[\p{ID_Continue}$#]+(\??\.[\p{ID_Continue}$#]+)*$/u.exec(
        model.getLineContent(lineNumber).slice(Math.max(0, end - 500), end - 1),
      )
      return this.excerpt(new Range(lineNumber, end - (path?.[0].length ?? 0), lineNumber, end))
    }
    const code = model.getValue()
    const found = await call('playground.statementAt', { code, offset: model.getOffsetAt(cursor) })
    if (!found) return undefined
    // Typing may have gone on meanwhile, so the code is cut from the text as it was.
    const range = Range.fromPositions(model.getPositionAt(found.start), model.getPositionAt(found.end))
    return { code: code.slice(found.start, found.end), model, range }
  }

  /** Types text over the selection, as one step to undo. */
  insert(text: string): void {
    const { instance } = this
    const range = instance.getSelection()
    if (!range) return
    instance.pushUndoStop()
    instance.executeEdits('workbench', [{ range, text, forceMoveMarkers: true }], (edits) =>
      edits.map((edit) => this.monaco.Selection.fromPositions(edit.range.getEndPosition())),
    )
    instance.pushUndoStop()
    instance.revealPosition(instance.getPosition() ?? range.getPosition())
    instance.focus()
  }

  /** Underlines an error until the text changes. `line` and `column` count from 1 within the excerpt. */
  markError({ model, range }: Excerpt, error: { message: string; line?: number; column?: number }): void {
    if (model.isDisposed()) return
    const { message, line = 1, column = 1 } = error
    const start = model.validatePosition({
      lineNumber: range.startLineNumber + line - 1,
      column: line === 1 ? range.startColumn + column - 1 : column,
    })
    const { lineNumber } = start
    const endColumn = model.getLineMaxColumn(lineNumber)
    const marker = {
      message,
      severity: this.monaco.MarkerSeverity.Error,
      startLineNumber: lineNumber,
      startColumn: Math.min(start.column, Math.max(1, endColumn - 1)),
      endLineNumber: lineNumber,
      endColumn,
    }
    this.monaco.editor.setModelMarkers(model, 'run', [marker])
    const edited = model.onDidChangeContent(() => {
      edited.dispose()
      this.clearError(model)
    })
  }

  clearError(model: TextModel): void {
    if (!model.isDisposed()) this.monaco.editor.setModelMarkers(model, 'run', [])
  }

  /** Lights up a range for a moment, to show what ran. */
  flash({ range }: Excerpt): void {
    const lit = this.instance.createDecorationsCollection([{ range, options: { className: 'editor-ran' } }])
    setTimeout(() => lit.clear(), 350)
  }

  private excerpt(range: TextRange | undefined): Excerpt | undefined {
    const model = this.instance.getModel()
    if (!model || !range) return undefined
    const code = model.getValueInRange(range)
    return code.trim() ? { code, model, range } : undefined
  }
}
