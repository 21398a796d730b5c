import { useEffect, useState } from 'react'
import type { MethodToEdit } from '../../../shared/contract/inspector'
import type { MethodScope } from '../../../shared/inspector/changes'
import { refOf } from '../../../shared/values/value'
import { call } from '../../bridge'
import { CodeEditor } from '../../editor/code-editor'
import { EditorDocument } from '../../editor/editor-document'
import type { EditorHandle } from '../../editor/editor-handle'
import type { Subjects } from '../../shell/subjects'
import { Dialog } from '../../ui/dialog'
import { notify } from '../../ui/notices'
import { showOverlay } from '../../ui/overlays'
import { askToWrite } from './difference-dialog'
import { indented, indentOf, outdented } from './indentation'

interface Props {
  id: string
  slot: Subjects['slot']
  method: MethodToEdit
  close(): void
}

function submitOnEnter({ instance, monaco }: EditorHandle): () => void {
  const listener = instance.onKeyDown((event) => {
    if (event.keyCode !== monaco.KeyCode.Enter || !(event.ctrlKey || event.metaKey)) return
    event.preventDefault()
    event.stopPropagation()
    instance.getDomNode()?.closest('form')?.requestSubmit()
  })
  return () => listener.dispose()
}

function MethodDialog({ id, slot: { parent, row }, method, close }: Props) {
  const indent = indentOf(method.source)
  const [document] = useState(() => new EditorDocument(outdented(method.source, indent)))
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
    })
    close()
    if (edit.state === 'pending') notify(`${row.name}() will be replaced when the program resumes.`)
    else
      notify(`Replaced ${row.name}().`, {
        action: { label: 'Write to file…', run: () => askToWrite(id, edit) },
      })
  }
  const choice = (value: MethodScope, label: string) => (
    <label>
      <input type="radio" name="scope" checked={scope === value} onChange={() => setScope(value)} /> {label}
    </label>
  )
  return (
    <Dialog title={`Edit ${row.name}()`} width={760} onClose={close} submit={{ label: 'Apply', run }}>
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

export async function editMethod(id: string, slot: Subjects['slot']): Promise<void> {
  const method = await call('inspector.method', { id, handle: slot.parent.handle, slot: slot.row.slot })
  if (method.source.endsWith('{ [native code] }')) {
    throw new Error(`${slot.row.name} is built in or bound, so it has no source to edit. F2 replaces it.`)
  }
  await showOverlay((close) => <MethodDialog id={id} slot={slot} method={method} close={close} />)
}
