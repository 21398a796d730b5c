import type { EntryView } from '../../shared/chests/records'
import { previewText } from '../../shared/values/value'
import { useTargets } from '../shell/targets'
import { Dot, Icon, Tag } from '../ui/controls'
import { Preview } from '../values/value-line'
import { counted, shortTime, storyOf } from './wording'

/** The sign of an entry's state. Each state has a shape of its own, and its words as a label. */
export function EntrySign({ entry }: { entry: EntryView }) {
  const label = storyOf(entry)
  return (
    <span className="entry-sign" data-chest={entry.chest}>
      {entry.state === 'live' && <Dot tone="good" label={label} />}
      {entry.state === 'collected' && <Dot hollow label={label} />}
      {entry.state === 'saved' && <Icon name="device-camera" label={label} />}
      {entry.state === 'gone' && <Icon name="circle-slash" label={label} />}
    </span>
  )
}

/** What stands for a value that cannot be asked for its preview. */
export function LastPreview({ entry }: { entry: EntryView }) {
  if (entry.state !== 'collected') return <Preview tokens={entry.preview} />
  return (
    <span className="tree-note" title={`It was ${previewText(entry.preview)}`}>
      collected
    </span>
  )
}

function SnapshotTags({ entry }: { entry: EntryView }) {
  const { snapshot, state } = entry
  const title = storyOf(entry)
  if (state === 'gone') return <Tag title={title}>gone</Tag>
  if (!snapshot || state === 'collected') return null
  if (snapshot.state === 'taking')
    return snapshot.progress === undefined ? null : (
      <Tag title={title}>saving {Math.floor(snapshot.progress * 100)}%</Tag>
    )
  if (snapshot.state !== 'taken')
    return (
      <Tag tone={snapshot.state === 'failed' ? 'danger' : 'plain'} title={title}>
        live only
      </Tag>
    )
  if (state !== 'saved') return null
  return (
    <>
      {snapshot.whileRunning && <Icon name="run" label="Taken while running" />}
      {snapshot.placeholders > 0 && (
        <Icon name="warning" label={counted(snapshot.placeholders, 'placeholder')} />
      )}
      <Tag title={title}>{shortTime(snapshot.takenAt)}</Tag>
    </>
  )
}

export function EntryTags({ entry, heldBy }: { entry: EntryView; heldBy: string[] }) {
  const activeId = useTargets((state) => state.activeId)
  const copy = entry.copies.find(({ target }) => target === activeId)
  const isElsewhere = entry.state === 'live' && entry.target !== activeId
  return (
    <>
      {heldBy.length > 0 && (
        <Tag tone="info" title={`The workbench keeps it alive: it is held by ${heldBy.join(', ')}.`}>
          in {heldBy[0]}
        </Tag>
      )}
      {entry.isCopy && <Tag title="A copy, made from a snapshot">copy</Tag>}
      {copy && <Icon name="copy" label={['The active target has a copy of it.', ...copy.notes].join('\n')} />}
      {entry.usedKey !== undefined && (
        <Icon
          name="info"
          label={`Its own process finds it under '${entry.usedKey}', which another had first`}
        />
      )}
      {isElsewhere && <Tag title={storyOf(entry)}>{entry.from.split('/').at(-1)}</Tag>}
      <SnapshotTags entry={entry} />
    </>
  )
}
