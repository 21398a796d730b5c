import type * as monaco from 'monaco-editor/editor'

export type Monaco = typeof monaco
export type Editor = monaco.editor.IStandaloneCodeEditor
export type EditorOptions = monaco.editor.IStandaloneEditorConstructionOptions
export type TextModel = monaco.editor.ITextModel
export type TextRange = monaco.IRange
export type { monaco }
