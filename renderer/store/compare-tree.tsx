import { type CSSProperties, type KeyboardEvent, useId, useRef, useState } from 'react'
import type { ComparedRow, OpenComparison } from '../../shared/contract/store'
import { useVirtualRows } from '../ui/virtual-rows'
import { CompareRowContent } from './compare-row'
import { useComparedRows, useRowCount } from './compared-rows'

const isOpenOf = (row: ComparedRow | undefined) => (row?.type === 'fold' ? false : row?.isOpen)

export function CompareTree({ comparison }: { comparison: OpenComparison }) {
  const scroller = useRef<HTMLDivElement>(null)
  const rowId = useId()
  const [cursor, setCursor] = useState(0)
  const { shape, toggle } = useRowCount(comparison)
  const { first, end, height, topOf, scrollTo, pageSize } = useVirtualRows(scroller, shape.count)
  const rowAt = useComparedRows(comparison.id, shape, first, end)

  function parentOf(index: number): number {
    let above = index - 1
    while ((rowAt(above)?.depth ?? -1) >= (rowAt(index)?.depth ?? 0)) above--
    return above
  }

  function onKeyDown(event: KeyboardEvent): void {
    const isOpen = isOpenOf(rowAt(cursor))
    const toggles: Record<string, boolean> = {
      Enter: isOpen !== undefined,
      ' ': isOpen !== undefined,
      ArrowRight: isOpen === false,
      ArrowLeft: isOpen === true,
    }
    const moves: Record<string, number> = {
      ArrowDown: cursor + 1,
      ArrowUp: cursor - 1,
      ArrowRight: isOpen ? cursor + 1 : cursor,
      ArrowLeft: parentOf(cursor),
      PageDown: cursor + pageSize,
      PageUp: cursor - pageSize,
      Home: 0,
      End: shape.count - 1,
    }
    const wanted = moves[event.key]
    if (toggles[event.key]) void toggle(cursor)
    else if (wanted === undefined) return
    else {
      const index = Math.max(0, Math.min(shape.count - 1, wanted))
      setCursor(index)
      scrollTo(index)
    }
    event.preventDefault()
  }

  const drawn = Array.from({ length: end - first }, (_, i) => first + i).flatMap((index) => {
    const row = rowAt(index)
    return row ? [{ index, row }] : []
  })
  return (
    <div
      ref={scroller}
      className="tree compare-tree"
      role="tree"
      aria-label="Differences"
      aria-activedescendant={drawn.some(({ index }) => index === cursor) ? `${rowId}${cursor}` : undefined}
      tabIndex={0}
      data-autofocus
      onKeyDown={onKeyDown}
    >
      <div className="tree-rows" style={{ height }}>
        {drawn.map(({ index, row }) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree has the focus and the keys
          <div
            key={index}
            id={`${rowId}${index}`}
            className="compare-row"
            role="treeitem"
            aria-level={row.depth + 1}
            aria-expanded={isOpenOf(row)}
            data-cursor={index === cursor || undefined}
            data-difference={row.type === 'value' ? row.difference : undefined}
            style={{ top: topOf(index), '--depth': row.depth } as CSSProperties}
            onClick={() => {
              setCursor(index)
              if (isOpenOf(row) !== undefined) void toggle(index)
            }}
          >
            <CompareRowContent row={row} />
          </div>
        ))}
      </div>
    </div>
  )
}
