import { quoted } from '../../shared/chests/errors'
import { type ChestView, clipboardId, type EntryView } from '../../shared/chests/records'

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`
}

export function namedEntries(entries: readonly { key: string }[]): string {
  return entries.length === 1 && entries[0]
    ? quoted(entries[0].key)
    : counted(entries.length, 'entry', 'entries')
}

export function chestIcon({ id }: ChestView): string {
  return id === clipboardId ? 'clippy' : 'archive'
}

export function hasValue({ state }: EntryView): boolean {
  return state === 'live' || state === 'saved'
}

/** The time of day, or the date for an earlier day. */
export function shortTime(time: number): string {
  const date = new Date(time)
  if (date.toDateString() !== new Date().toDateString())
    return date.toLocaleDateString(undefined, { month: 'short', day: 'numeric' })
  return date.toLocaleTimeString(undefined, { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' })
}

function snapshotLines({ snapshot }: EntryView): string[] {
  if (!snapshot) return []
  if (snapshot.state === 'taking') return ['Its snapshot is being taken.']
  if (snapshot.state !== 'taken') return [`It has no snapshot: ${snapshot.reason}`]
  return [
    `Its snapshot of ${new Date(snapshot.takenAt).toLocaleString()} is ${snapshot.onDisk ? 'on the disk' : 'in memory only'}.`,
    ...(snapshot.whileRunning
      ? ['It was taken while the program ran, so its parts may be of different moments.']
      : []),
    ...(snapshot.placeholders > 0
      ? [`${counted(snapshot.placeholders, 'placeholder')} for what could not be copied.`]
      : []),
    ...(snapshot.notes ?? []),
  ]
}

/** All there is to say of an entry's state, a fact to a line. */
export function storyOf(entry: EntryView): string {
  if (entry.state === 'gone') return `Gone: ${entry.reason}`
  if (entry.state === 'collected') return 'Collected: nothing referred to it any more.'
  return [
    entry.state === 'live' ? `Live in ${entry.from}.` : `Saved from ${entry.from}.`,
    ...snapshotLines(entry),
  ].join('\n')
}
