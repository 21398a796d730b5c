import { useState } from 'react'
import type { Change } from '../../../shared/inspector/changes'
import type { Subjects } from '../../shell/subjects'
import { Field } from '../../ui/controls'
import { Dialog } from '../../ui/dialog'
import { showOverlay } from '../../ui/overlays'
import { edit } from './slot-editing'

type Listed = Subjects['listed']

export function canGrow({ value, part }: Listed): boolean {
  return part === 'slots' || ['array', 'map', 'set'].includes(value.kind)
}

export function nounOf({ value, part }: Listed): 'slot' | 'entry' | 'item' {
  return part === 'slots' ? 'slot' : value.kind === 'map' ? 'entry' : 'item'
}

function AddDialog({ id, listed, close }: { id: string; listed: Listed; close(): void }) {
  const [name, setName] = useState('')
  const [code, setCode] = useState('')
  const noun = nounOf(listed)
  const run = async () => {
    const value = { code }
    const change: Change =
      noun === 'slot'
        ? { kind: 'addSlot', name, value }
        : { kind: 'addItem', key: noun === 'entry' ? { code: name } : undefined, value }
    await edit(id, listed.value, change)
    close()
  }
  const input = (value: string, set: (text: string) => void) => (
    <input className="code" spellCheck={false} value={value} onChange={(event) => set(event.target.value)} />
  )
  return (
    <Dialog
      title={`Add ${noun}`}
      onClose={close}
      submit={{ label: 'Add', run, disabled: noun !== 'item' && name === '' }}
    >
      {noun === 'slot' && <Field label="Name">{input(name, setName)}</Field>}
      {noun === 'entry' && (
        <Field label="Key" hint="An expression, so a string needs its quotes.">
          {input(name, setName)}
        </Field>
      )}
      <Field label="Value" hint="An expression. The object is this, and its slots are in scope.">
        {input(code, setCode)}
      </Field>
    </Dialog>
  )
}

export function askToAdd(id: string, listed: Listed): Promise<unknown> {
  return showOverlay((close) => <AddDialog id={id} listed={listed} close={close} />)
}
