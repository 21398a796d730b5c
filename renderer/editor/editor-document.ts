import type { Monaco, monaco, TextModel } from './types'

export type Language = 'typescript' | 'javascript' | 'plaintext'

/** A text with its undo history, cursor and scroll position. It lives outside components, and before Monaco loads. */
export class EditorDocument {
  viewState: monaco.editor.ICodeEditorViewState | null = null
  private loaded: TextModel | undefined

  constructor(
    private initial = '',
    private readonly options: { language?: Language; onChange?(text: string): void } = {},
  ) {}

  get text(): string {
    return this.loaded?.getValue() ?? this.initial
  }

  set text(text: string) {
    this.initial = text
    if (this.loaded) this.loaded.setValue(text)
    else this.options.onChange?.(text)
  }

  model(monaco: Monaco): TextModel {
    if (this.loaded) return this.loaded
    const { language = 'typescript', onChange } = this.options
    const model = monaco.editor.createModel(this.initial, language)
    model.updateOptions({ tabSize: 2 })
    if (onChange) model.onDidChangeContent(() => onChange(model.getValue()))
    this.loaded = model
    return model
  }

  dispose(): void {
    this.initial = this.text
    this.loaded?.dispose()
    this.loaded = undefined
  }
}
