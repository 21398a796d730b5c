import type { ComparedRow } from '../../shared/contract/store'
import type { Token } from '../../shared/values/value'
import { counted } from '../chests/wording'
import { Icon, Tag } from '../ui/controls'
import { Preview } from '../values/value-line'

type ValueRow = Extract<ComparedRow, { type: 'value' }>

const signs: Partial<Record<ValueRow['difference'], string>> = {
  added: 'diff-added',
  removed: 'diff-removed',
  changed: 'diff-modified',
}

function Half({
  row,
  side,
  name,
  preview,
}: {
  row: ValueRow
  side: string
  name: string
  preview?: Token[]
}) {
  return (
    <span className="compare-half" data-side={side} data-absent={!preview || undefined}>
      {preview && (
        <>
          <span className="tree-twisty">
            {row.isOpen !== undefined && <Icon name={row.isOpen ? 'chevron-down' : 'chevron-right'} />}
          </span>
          {row.depth > 0 && <span className="tree-label code">{name}</span>}
          <Preview tokens={preview} />
          {row.repeats && <Tag title="These two objects are compared higher up">{row.repeats}</Tag>}
        </>
      )}
    </span>
  )
}

export function CompareRowContent({ row }: { row: ComparedRow }) {
  if (row.type === 'fold')
    return (
      <>
        <span />
        <span className="compare-fold">
          <Icon name="unfold" />
          {counted(row.count, 'equal part')}
        </span>
      </>
    )
  const sign = signs[row.difference]
  return (
    <>
      <span className="compare-sign">{sign && <Icon name={sign} label={row.difference} />}</span>
      <Half row={row} side="left" name={row.name} preview={row.left} />
      <Half row={row} side="right" name={row.rightName ?? row.name} preview={row.right} />
    </>
  )
}
