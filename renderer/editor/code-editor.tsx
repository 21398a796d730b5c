import { type DragEvent, type MouseEvent, useEffect, useRef, useState } from 'react'
import type { EvaluationContext } from '../../shared/contract/playground'
import { messageOf } from '../../shared/failure'
import { showCommandMenu } from '../shell/commands'
import { offerIn } from '../shell/drop-zone'
import { type Context, contextAt, useSubjects } from '../shell/subjects'
import { useAppearance } from '../ui/appearance'
import { Message } from '../ui/controls'
import { type Drag, type DropOffer, useDropTarget } from '../ui/drag'
import type { MenuItem } from '../ui/menu-items'
import { windowOf } from '../ui/windows'
import type { EditorDocument } from './editor-document'
import { EditorHandle } from './editor-handle'
import { baseOptions } from './editor-options'
import { loadCodeFont, loadMonaco } from './load-monaco'
import { claimKeys } from './own-keys'
import type { EditorOptions } from './types'
import './code-editor.css'

interface Props {
  /** Its accessible name. */
  label: string
  /** Changing it keeps each document's cursor and scroll position. Leave it out to set models yourself. */
  document?: EditorDocument
  /** Where its code runs and completes; by default, on the active target's selected frame. */
  context?: EvaluationContext
  /** Monaco's options, such as `readOnly`, `glyphMargin`, `lineNumbers`, `placeholder`. */
  options?: EditorOptions
  /** More subjects for commands, beside `editor`. */
  subjects?: Context
  /** Items for the top of the context menu, above the commands of the `editor` menu. */
  menuItems?(editor: EditorHandle): MenuItem[]
  autoFocus?: boolean
  /** Runs once the editor is there with its document. It may return what undoes it. */
  // biome-ignore lint/suspicious/noConfusingVoidType: as an effect's result
  onMount?(editor: EditorHandle): void | (() => void)
}

function useEditor(props: Props) {
  const host = useRef<HTMLDivElement>(null)
  const [editor, setEditor] = useState<EditorHandle>()
  const [failure, setFailure] = useState<string>()
  const latest = useRef(props)
  latest.current = props
  const fontSize = useAppearance((state) => state.fontSize)
  const options = JSON.stringify({ ...baseOptions(fontSize), ariaLabel: props.label, ...props.options })
  const initialOptions = useRef(options)

  useEffect(() => {
    const element = host.current
    if (!element) return
    let dispose: (() => void) | undefined
    let wanted = true
    const create = async () => {
      const [monaco] = await Promise.all([loadMonaco(), loadCodeFont(element.ownerDocument)])
      if (!wanted) return
      const instance = monaco.editor.create(element, { ...JSON.parse(initialOptions.current), model: null })
      // Only the observer of the element's own window sees it change.
      const observer = new (windowOf(element).ResizeObserver)(() => instance.layout())
      observer.observe(element)
      const onKey = () => claimKeys(monaco, instance)
      element.addEventListener('keydown', onKey, true)
      dispose = () => {
        observer.disconnect()
        element.removeEventListener('keydown', onKey, true)
        // After the other effects' clean-ups, which still use it.
        queueMicrotask(() => instance.dispose())
      }
      setEditor(new EditorHandle(monaco, instance, () => latest.current.context))
    }
    create().catch((error) => setFailure(messageOf(error)))
    return () => {
      wanted = false
      dispose?.()
    }
  }, [])

  useEffect(() => editor?.instance.updateOptions(JSON.parse(options)), [editor, options])
  const { document } = props
  useEffect(() => {
    if (!editor || !document) return
    const { instance, monaco } = editor
    const hadFocus = instance.hasTextFocus()
    instance.setModel(document.model(monaco))
    instance.restoreViewState(document.viewState)
    if (hadFocus) instance.focus()
    return () => {
      document.viewState = instance.saveViewState()
    }
  }, [editor, document])
  useEffect(() => {
    if (!editor) return
    if (latest.current.autoFocus) editor.instance.focus()
    return latest.current.onMount?.(editor)
  }, [editor])
  return { host, editor, failure }
}

function insertion({ items }: Drag, editor: EditorHandle, event: DragEvent): DropOffer | undefined {
  const codes = items.flatMap((item) => item.code ?? [])
  if (editor.readOnly) return undefined
  // Moving the cursor shows where the code will go, and is where any feature's drop inserts.
  const position = editor.instance.getTargetAtClientPoint(event.clientX, event.clientY)?.position
  if (position) editor.instance.setPosition(position)
  if (codes.length === 0) return undefined
  return {
    says: codes.length === 1 ? 'Insert the code that reads it' : 'Insert the code that reads them',
    drop: () => editor.insert(codes.join('\n')),
  }
}

/** Monaco, filling its parent's column, with the workbench's theme, completion, menu and drops. */
export function CodeEditor(props: Props) {
  const { host, editor, failure } = useEditor(props)
  const ref = useSubjects(() => ({ editor, ...props.subjects }))
  const drop = useDropTarget((drag, event) => {
    const own = editor && insertion(drag, editor, event)
    return offerIn('editor', drag, contextAt(event.currentTarget)) ?? own
  })
  const onContextMenu = (event: MouseEvent) => {
    const target = event.target as Element
    if (!editor || target.closest('.margin, .find-widget')) return
    event.preventDefault()
    const { instance } = editor
    const clicked =
      event.button === 2 && instance.getTargetAtClientPoint(event.clientX, event.clientY)?.position
    if (clicked && !instance.getSelection()?.containsPosition(clicked)) instance.setPosition(clicked)
    instance.focus()
    const at = (event.button !== 2 && event.currentTarget.querySelector('.cursor')) || event
    void showCommandMenu(['editor'], contextAt(event.currentTarget), at, props.menuItems?.(editor))
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the editor inside is the control
    <div ref={ref} className="code-editor" onContextMenu={onContextMenu} {...drop.props}>
      <div ref={host} className="code-editor-host" />
      {failure && <Message>The editor could not be loaded: {failure}</Message>}
      {drop.hint}
    </div>
  )
}
