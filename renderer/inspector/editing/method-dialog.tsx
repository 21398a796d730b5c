import { useEffect, useState } from 'react'
import type { MethodToEdit } from '../../../shared/contract/inspector'
import { messageOf } from '../../../shared/failure'
import type { MethodScope } from '../../../shared/inspector/changes'
import { refOf } from '../../../shared/values/value'
import { call } from '../../bridge'
import { CodeEditor } from '../../editor/code-editor'
import { EditorDocument } from '../../editor/editor-document'
import type { EditorHandle } from '../../editor/editor-handle'
import type { Subjects } from '../../shell/subjects'
import { Button, Message } from '../../ui/controls'
import { Dialog } from '../../ui/dialog'
import { notify } from '../../ui/notices'
import { showOverlay } from '../../ui/overlays'
import { askToWrite } from './difference-dialog'
import { indented, indentOf, outdented } from './indentation'

/** An accessor's getter or setter. */
export type Half = 'get' | 'set'

interface Props {
  id: string
  slot: Subjects['slot']
  half: Half | undefined
  method: MethodToEdit
  close(): void
}

/** What was typed for a function and has not replaced it, so that Escape or a failure on resume loses nothing. */
const drafts = new Map<string, string>()

function submitOnEnter({ instance, monaco }: EditorHandle): () => void {
  const listener = instance.onKeyDown((event) => {
    if (event.keyCode !== monaco.KeyCode.Enter || !(event.ctrlKey || event.metaKey)) return
    event.preventDefault()
    event.stopPropagation()
    instance.getDomNode()?.closest('form')?.requestSubmit()
  })
  return () => listener.dispose()
}

function MethodDialog({ id, slot: { parent, row }, half, method, close }: Props) {
  const indent = indentOf(method.source)
  const current = outdented(method.source, indent)
  const name = half ? `${half} ${row.name}()` : `${row.name}()`
  const draftKey = `${parent.target} ${half ? `${parent.handle} ${name}` : row.value?.handle}`
  const [isDraft, setIsDraft] = useState(() => (drafts.get(draftKey) ?? current) !== current)
  const [document] = useState(
    () =>
      new EditorDocument(drafts.get(draftKey) ?? current, { onChange: (text) => drafts.set(draftKey, text) }),
  )
  const [scope, setScope] = useState<MethodScope>('object')
  useEffect(() => () => document.dispose(), [document])

  const run = async () => {
    const source = indented(document.text, indent)
    const edit = await call('inspector.editMethod', {
      id,
      handle: parent.handle,
      slot: row.slot,
      source,
      scope,
      half,
    })
    close()
    if (edit.state === 'pending') return notify(`${name} will be replaced when the program resumes.`)
    drafts.delete(draftKey)
    return notify(`Replaced ${name}.`, {
      action: { label: 'Write to file…', run: () => askToWrite(id, edit) },
    })
  }
  const discard = () => {
    document.text = current
    setIsDraft(false)
  }
  const choice = (value: MethodScope, label: string) => (
    <label>
      <input type="radio" name="scope" checked={scope === value} onChange={() => setScope(value)} /> {label}
    </label>
  )
  return (
    <Dialog title={`Edit ${name}`} width={760} onClose={close} submit={{ label: 'Apply', run }}>
      {isDraft && (
        <Message tone="info">
          This is what you typed last time. <Button onClick={discard}>Start over</Button>
        </Message>
      )}
      <div className="method-editor">
        <CodeEditor
          label="Method source"
          document={document}
          context={{ object: refOf(parent) }}
          onMount={submitOnEnter}
          autoFocus
        />
      </div>
      {method.className === undefined ? (
        <span className="muted">
          {method.shared ? 'It changes for the whole class.' : 'It belongs to this object alone.'}
        </span>
      ) : (
        <div className="method-scope" role="radiogroup" aria-label="Where the method changes">
          {choice('object', method.shared ? 'This class only' : 'This object only')}
          {choice(
            'class',
            method.className === 'prototype' ? 'All that share its prototype' : `Every ${method.className}`,
          )}
        </div>
      )}
    </Dialog>
  )
}

export async function editMethod(id: string, slot: Subjects['slot'], half?: Half): Promise<void> {
  const method = await call('inspector.method', {
    id,
    handle: slot.parent.handle,
    slot: slot.row.slot,
    half,
  }).catch((error) => {
    throw new Error(`${slot.row.name} cannot be edited. ${messageOf(error)}`)
  })
  await showOverlay((close) => <MethodDialog id={id} slot={slot} half={half} method={method} close={close} />)
}
