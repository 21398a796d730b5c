import type { OpenComparison, Side } from '../../shared/contract/store'
import { call } from '../bridge'
import { shortTime } from '../chests/wording'
import { Message, Tag, type Tone } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { showOverlay } from '../ui/overlays'
import { CompareTree } from './compare-tree'
import { longTask } from './long-task'

const tones: Record<keyof OpenComparison['counts'], Tone> = {
  changed: 'accent',
  added: 'good',
  removed: 'danger',
}

function Summary({ counts, verdict }: { counts: OpenComparison['counts']; verdict?: string }) {
  const found = (['changed', 'added', 'removed'] as const).filter((difference) => counts[difference] > 0)
  return (
    <div className="compare-summary">
      {found.length === 0 && <strong>Equal in every part.</strong>}
      {found.map((difference) => (
        <Tag key={difference} tone={tones[difference]}>
          {counts[difference].toLocaleString('en')} {difference}
        </Tag>
      ))}
      <span className="muted ellipsis">{verdict}</span>
    </div>
  )
}

function Heading({ title, from, savedAt }: OpenComparison['headings'][number]) {
  return (
    <span className="compare-heading">
      <span className="code ellipsis">{title}</span>
      <Tag title={savedAt === undefined ? undefined : new Date(savedAt).toLocaleString()}>
        {savedAt === undefined ? 'now' : `saved ${shortTime(savedAt)}`}
      </Tag>
      <span className="muted ellipsis">{from}</span>
    </span>
  )
}

/** `verdict` says whether the two are the very same object. */
export async function showComparison(left: Side, right: Side, verdict?: string): Promise<void> {
  const comparison = await longTask('Comparing', (task) => call('compare.open', { left, right, task }))
  const { id, counts, headings, notes } = comparison
  await showOverlay((close) => (
    <Dialog title="Compare" width={1000} onClose={close}>
      <Summary counts={counts} verdict={verdict} />
      <div className="compare-frame">
        <div className="compare-headings">
          <Heading {...headings[0]} />
          <Heading {...headings[1]} />
        </div>
        <CompareTree comparison={comparison} />
      </div>
      {notes.map((note) => (
        <Message key={note} tone="info">
          {note}
        </Message>
      ))}
    </Dialog>
  ))
  await call('compare.close', { id })
}
