import { useEffect, useState } from 'react'
import { CodeEditor } from '../../editor/code-editor'
import { EditorDocument, type Language } from '../../editor/editor-document'
import type { EditorOptions } from '../../editor/types'

interface Props {
  label: string
  text: string
  language: Language
  options?: EditorOptions
}

export function ReadOnlyText({ label, text, language, options }: Props) {
  const [document] = useState(() => new EditorDocument(text, { language }))
  useEffect(() => {
    if (document.text !== text) document.text = text
  }, [document, text])
  useEffect(() => () => document.dispose(), [document])
  return <CodeEditor label={label} document={document} options={{ readOnly: true, ...options }} />
}
