import { useState } from 'react'
import type { BreakpointAction, BreakpointSettings, Place } from '../../../shared/contract/debugger'
import { placeLabel } from '../../../shared/debugger/source-files'
import { call } from '../../bridge'
import { Field } from '../../ui/controls'
import { Dialog } from '../../ui/dialog'
import { showOverlay } from '../../ui/overlays'
import { breakpointAt } from './actions'

type Kind = BreakpointAction['kind']
type Form = Record<'condition' | 'message' | 'expression' | 'chest' | 'limit', string> & { kind: Kind }

function formOf(existing: BreakpointSettings | undefined, kind: Kind | undefined, selection: string): Form {
  const action = existing?.action
  return {
    message: selection && `${selection} = {${selection}}`,
    expression: selection,
    chest: 'collected',
    ...action,
    limit: `${action?.kind === 'collect' ? action.limit : 100}`,
    condition: existing?.condition ?? '',
    kind: kind ?? action?.kind ?? 'pause',
  }
}

function actionOf({ kind, message, expression, chest, limit }: Form): BreakpointAction {
  if (kind === 'collect') return { kind, expression, chest, limit: Number(limit) }
  return kind === 'log' ? { kind, message } : { kind }
}

function BreakpointDialog({ place, initial, close }: { place: Place; initial: Form; close(): void }) {
  const [form, setForm] = useState(initial)
  const input = (name: Exclude<keyof Form, 'kind'>) => ({
    value: form[name],
    spellCheck: false,
    onChange: (event: { target: { value: string } }) => setForm({ ...form, [name]: event.target.value }),
  })
  const run = async () => {
    await call('debugger.setBreakpoint', { ...place, condition: form.condition, action: actionOf(form) })
    close()
  }
  return (
    <Dialog
      title={`Breakpoint at ${placeLabel(place)}`}
      width={480}
      onClose={close}
      submit={{ label: 'Save', run }}
    >
      <Field label="When it is hit">
        <select
          value={form.kind}
          onChange={(event) => setForm({ ...form, kind: event.target.value as Kind })}
        >
          <option value="pause">Pause</option>
          <option value="log">Log a message, and go on</option>
          <option value="collect">Collect a value into a chest, and go on</option>
        </select>
      </Field>
      {form.kind === 'log' && (
        <Field label="Message" hint="Expressions go in braces: total is {order.total}">
          <input className="code" required data-autofocus {...input('message')} />
        </Field>
      )}
      {form.kind === 'collect' && (
        <>
          <Field label="Value to collect" hint="Each hit stores { value, time, place }.">
            <input className="code" required data-autofocus {...input('expression')} />
          </Field>
          <div className="breakpoint-fields">
            <Field label="Chest">
              <input required {...input('chest')} />
            </Field>
            <Field label="At most">
              <input required type="number" min={1} max={100_000} {...input('limit')} />
            </Field>
          </div>
        </>
      )}
      <Field label="Condition" hint="Optional. It sees the frame, playground bindings and Chest.">
        <input className="code" data-autofocus={form.kind === 'pause' || undefined} {...input('condition')} />
      </Field>
    </Dialog>
  )
}

/** `selection` is offered as the value to log or collect. */
export function editBreakpoint(at: Place, kind?: Kind, selection = ''): Promise<void> {
  const existing = breakpointAt(at)
  const place = { file: at.file, line: existing?.line ?? at.line }
  return showOverlay((close) => (
    <BreakpointDialog place={place} initial={formOf(existing, kind, selection)} close={() => close()} />
  ))
}
