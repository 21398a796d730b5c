import { useEffect, useState } from 'react'
import type { Place } from '../../../shared/contract/debugger'
import { CodeEditor } from '../../editor/code-editor'
import type { EditorDocument } from '../../editor/editor-document'
import type { EditorHandle } from '../../editor/editor-handle'
import { CommandButton } from '../../shell/command-button'
import { useTargets } from '../../shell/targets'
import { Message } from '../../ui/controls'
import type { MenuItem } from '../../ui/menu-items'
import { Progress } from '../../ui/progress'
import { Tabs } from '../../ui/tabs'
import { sourceExtensions } from './extensions'
import { closeFile, useOpenFiles } from './open-files'
import { openFile } from './reveal'
import { tabLabel } from './tab-label'
import { type ShownSource, useDecorations } from './use-decorations'
import { useGutter } from './use-gutter'
import { ValueHover } from './value-hover'
import './source.css'

const options = {
  readOnly: true,
  domReadOnly: true,
  glyphMargin: true,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 18,
  selectOnLineNumbers: false,
  renderLineHighlight: 'none',
  unusualLineTerminators: 'off',
  readOnlyMessage: {
    value: 'This is the code that runs. Edit the file in your editor, or a method in an inspector.',
  },
} as const

let shownEditor: ShownSource | undefined

/** The line of the source editor's cursor, wherever the focus is. */
export function cursorPlace(): Place | undefined {
  const line = shownEditor?.editor.instance.getPosition()?.lineNumber
  return shownEditor && line ? { file: shownEditor.file, line } : undefined
}

function extensionItems(file: string, { instance, hasSelection }: EditorHandle): MenuItem[] {
  const selection = instance.getSelection()
  if (!selection) return []
  const spot = {
    file,
    target: useTargets.getState().activeId,
    line: selection.startLineNumber,
    column: selection.startColumn,
    selection: hasSelection ? selection : undefined,
    text: instance.getModel()?.getValueInRange(selection) ?? '',
  }
  return sourceExtensions.flatMap((extension) => extension.menuItems?.(spot) ?? [])
}

/** Drawn after the editor, so that its effects find the document's model in place. */
function SourceBehaviour(shown: ShownSource) {
  const { editor, document, file } = shown
  const wanted = useOpenFiles((state) => (state.active === file ? state.wanted : undefined))
  useDecorations(shown)
  useGutter(shown)
  useEffect(() => {
    shownEditor = { editor, document, file }
    return () => {
      shownEditor = undefined
    }
  }, [editor, document, file])
  useEffect(() => {
    const { instance, monaco } = editor
    if (!wanted || instance.getModel() !== document.model(monaco)) return
    if (wanted.focusIf?.()) instance.focus()
    if (wanted.line === undefined) return
    const position = { lineNumber: wanted.line, column: wanted.column ?? 1 }
    instance.layout()
    instance.setPosition(position)
    const { Immediate } = monaco.editor.ScrollType
    const [visible] = instance.getVisibleRanges()
    const isWellInView =
      visible && visible.startLineNumber < wanted.line && wanted.line < visible.endLineNumber - 1
    if (!isWellInView) instance.revealLineInCenter(wanted.line, Immediate)
    instance.revealPosition(position, Immediate)
  }, [editor, document, wanted])
  return <ValueHover shown={shown} />
}

function SourceEditor({ file, document }: { file: string; document: EditorDocument }) {
  const [editor, setEditor] = useState<EditorHandle>()
  return (
    <>
      <CodeEditor
        label="Source"
        document={document}
        options={options}
        subjects={{ sourceFile: file }}
        menuItems={(handle) => extensionItems(file, handle)}
        onMount={setEditor}
      />
      {editor && <SourceBehaviour editor={editor} document={document} file={file} />}
    </>
  )
}

export function SourcePanel() {
  const files = useOpenFiles((state) => state.files)
  const active = useOpenFiles((state) => state.active)
  const paths = files.map(({ file }) => file)
  const open = files.find(({ file }) => file === active)
  // The editor stays while the next file loads: making another takes longer than a step.
  const [loaded, setLoaded] = useState<{ file: string; document: EditorDocument }>()
  const content = open?.content
  if (open && content?.state === 'loaded' && loaded?.document !== content.document) {
    setLoaded({ file: open.file, document: content.document })
  }
  return (
    <>
      <Tabs
        label="Source files"
        tabs={paths.map((file) => ({
          id: file,
          label: tabLabel(file, paths),
          title: file,
          closable: true,
        }))}
        active={active}
        onSelect={openFile}
        onClose={closeFile}
      >
        <span className="spacer" />
        <CommandButton id="debugger.openSource" />
      </Tabs>
      {content?.state === 'loaded' && content.notice && <Message tone="accent">{content.notice}</Message>}
      {content?.state === 'failed' && <Message>{content.message}</Message>}
      {content?.state === 'loading' && !loaded && <Progress label="Reading the source…" />}
      <div className="fill source-editor" data-state={content?.state}>
        {loaded && <SourceEditor {...loaded} />}
      </div>
    </>
  )
}
