import type { Row, Value } from '../../../shared/values/value'
import { Tag } from '../../ui/controls'

function wordsFor({ slot, role, nonEnumerable, readOnly, inheritedFrom }: Row, parent: Value): string[] {
  if (role === 'internal') return ['internal']
  const words = [
    slot.kind === 'private' && 'private',
    slot.kind === 'symbol' && 'symbol',
    role === 'accessor' && 'getter',
    // Every method of a class is non-enumerable, which is no news.
    nonEnumerable && !inheritedFrom && 'non-enumerable',
    readOnly && role !== 'accessor' && parent.kind !== 'string' && 'read-only',
  ]
  return words.filter((word) => typeof word === 'string')
}

export function Identity({ value }: { value: Value | undefined }) {
  if (value?.identity === undefined) return null
  return (
    <span className="identity" title="The same number means the very same object">
      @{value.identity}
    </span>
  )
}

/** What tells one kind of slot from another. */
export function SlotTags({
  row,
  parent,
  value,
  changed,
}: {
  row: Row
  parent: Value
  value?: Value
  changed: boolean
}) {
  return (
    <>
      {changed && <Tag tone="accent">changed</Tag>}
      {wordsFor(row, parent).map((word) => (
        <Tag key={word}>{word}</Tag>
      ))}
      {row.inheritedFrom && (
        <Tag tone="info" title={`Inherited from ${row.inheritedFrom}`}>
          {row.inheritedFrom}
        </Tag>
      )}
      {row.role !== 'method' && <Identity value={value} />}
    </>
  )
}
