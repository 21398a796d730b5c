import { useState } from 'react'
import type { LinkAction, LinkEntry } from '../../shared/contract/links'
import { linkLimits } from '../../shared/links/limits'
import type { NodeKind } from '../../shared/links/outline'
import { Field } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { showOverlay } from '../ui/overlays'
import { announce } from './announce'
import './links.css'

export type ActionKind = LinkAction['kind']
type Collected = Extract<LinkAction, { kind: 'collect' }>['what']

/** One thing that the link could be put on. */
export interface Spot {
  label: string
  kind: NodeKind
  /** What a condition there can use. */
  hint: string
  add(behaviour: { action: LinkAction; condition: string }): Promise<LinkEntry>
}

export interface LinkQuestion {
  title: string
  spots: Spot[]
  /** The index of the spot to offer first. */
  chosen?: number
  action: ActionKind
  actions: ActionKind[]
  chest: string
}

export const actionLabels: Record<ActionKind, string> = {
  collect: 'Collect into a chest',
  count: 'Count',
  log: 'Log',
  pause: 'Pause',
  history: 'Record the history',
}

export const actionIcons: Record<ActionKind, string> = {
  collect: 'archive',
  count: 'symbol-numeric',
  log: 'output',
  pause: 'debug-pause',
  history: 'history',
}

function collectable(kind: NodeKind): [Collected, string][] {
  const value = {
    method: 'Its result',
    call: 'Its result',
    assignment: 'The new value',
    read: 'The value',
    return: 'The value',
    statement: 'The variables there',
  }
  const invokes = kind === 'method' || kind === 'call'
  return [
    ['value', value[kind]],
    ...(invokes ? [['arguments', 'Its arguments'] as [Collected, string]] : []),
    ['object', 'this'],
  ]
}

function LinkDialog({ question, close }: { question: LinkQuestion; close(entry?: LinkEntry): void }) {
  const [chosen, setChosen] = useState(question.chosen ?? 0)
  const [kind, setKind] = useState(question.action)
  const [chest, setChest] = useState(question.chest)
  const [wish, setWish] = useState<Collected>('value')
  const [limit, setLimit] = useState(String(linkLimits.collectedByDefault))
  const [condition, setCondition] = useState('')
  const spot = question.spots[chosen] as Spot
  const choices = collectable(spot.kind)
  const what = choices.some(([choice]) => choice === wish) ? wish : 'value'
  const run = async () => {
    const action: LinkAction = kind === 'collect' ? { kind, chest, what, limit: Number(limit) } : { kind }
    close(await spot.add({ action, condition }))
  }
  return (
    <Dialog title={question.title} width={500} onClose={close} submit={{ label: 'Add link', run }}>
      <Field label="On">
        <select value={chosen} onChange={(event) => setChosen(Number(event.target.value))}>
          {question.spots.map(({ label }, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: the list is fixed, and two labels may be alike
            <option key={index} value={index}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      <Field label="Action">
        <select value={kind} onChange={(event) => setKind(event.target.value as ActionKind)}>
          {question.actions.map((action) => (
            <option key={action} value={action}>
              {actionLabels[action]}
            </option>
          ))}
        </select>
      </Field>
      {kind === 'collect' && (
        <div className="link-collecting">
          <Field label="What">
            <select value={what} onChange={(event) => setWish(event.target.value as Collected)}>
              {choices.map(([choice, label]) => (
                <option key={choice} value={choice}>
                  {label}
                </option>
              ))}
            </select>
          </Field>
          <Field label="Chest">
            <input
              value={chest}
              required
              pattern=".*\S.*"
              spellCheck={false}
              onChange={(event) => setChest(event.target.value)}
            />
          </Field>
          <Field label="At most">
            <input
              type="number"
              required
              min={1}
              max={linkLimits.collected}
              value={limit}
              onChange={(event) => setLimit(event.target.value)}
            />
          </Field>
        </div>
      )}
      <Field label="Condition (optional)" hint={spot.hint}>
        <input
          className="code"
          data-autofocus
          value={condition}
          spellCheck={false}
          onChange={(event) => setCondition(event.target.value)}
        />
      </Field>
    </Dialog>
  )
}

export async function askForLink(question: LinkQuestion): Promise<void> {
  const entry = await showOverlay<LinkEntry>((close) => <LinkDialog question={question} close={close} />)
  if (entry) announce(entry)
}
