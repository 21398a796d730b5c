import type { Inspection } from '../../../shared/contract/inspector'
import type { Edit } from '../../../shared/inspector/changes'
import { call } from '../../bridge'
import { Button, Empty, Message, Tag } from '../../ui/controls'
import { attempt } from '../../ui/notices'
import { askToWrite } from './difference-dialog'

function undoLabel({ state }: Edit, isLatest: boolean): string {
  if (state !== 'applied') return state === 'pending' ? 'Cancel' : 'Dismiss'
  return isLatest ? 'Undo' : 'Undo to here'
}

/** The window's edits, the latest first. */
export function EditList({ inspection: { id, edits }, ended }: { inspection: Inspection; ended: boolean }) {
  if (edits.length === 0) return <Empty>No edits. Double-click a value or a method to edit it.</Empty>
  return (
    <ul className="edit-list" aria-label="Edits">
      {edits.toReversed().map((edit, index) => (
        <li key={edit.id}>
          <div className="edit-line">
            <span className="code ellipsis" title={edit.label}>
              {edit.label}
            </span>
            {edit.state === 'pending' && <Tag tone="accent">on resume</Tag>}
            {edit.source === 'written' && <Tag tone="good">written</Tag>}
            <span className="spacer" />
            {edit.source === 'unwritten' && (
              <Button variant="quiet" icon="save" onClick={() => attempt(() => askToWrite(id, edit))}>
                Write to file…
              </Button>
            )}
            <Button
              variant="quiet"
              icon="discard"
              disabled={ended && edit.state === 'applied'}
              onClick={() => attempt(() => call('inspector.undo', { id, edit: edit.id }))}
            >
              {undoLabel(edit, index === 0)}
            </Button>
          </div>
          {edit.state === 'failed' && <Message>{edit.reason}</Message>}
        </li>
      ))}
    </ul>
  )
}
