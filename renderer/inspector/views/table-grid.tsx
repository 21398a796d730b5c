// biome-ignore-all lint/a11y: a virtual grid cannot be a table element, and it keeps the focus and the keys itself
import { type KeyboardEvent, useId, useRef, useState } from 'react'
import { propertyAccess } from '../../../shared/inspector/code'
import type { Arrangement } from '../../../shared/inspector/jobs'
import type { AnswerTo, TableRecord } from '../../../shared/inspector/queries'
import { previewText } from '../../../shared/values/value'
import { useSubjects } from '../../shell/subjects'
import { Icon } from '../../ui/controls'
import type { VirtualRows } from '../../ui/virtual-rows'
import { openValue } from '../../values/open-value'
import { nameAt, type ShownValue, type ValuePath } from '../../values/shown-value'
import { ValueLine } from '../../values/value-line'
import { extended } from '../paths'
import type { ViewProps } from './view'

type Sort = Arrangement['sort']

interface Props {
  view: ViewProps
  table: AnswerTo<'table'>
  virtual: VirtualRows
  sort: Sort
  onSort(sort: Sort): void
}

const widestColumn = 36

/** Ascending, descending, then as it was. */
function nextSort(sort: Sort, column: string | undefined): Sort {
  if (!sort || sort.column !== column) return { column, descending: false }
  return sort.descending ? undefined : { column, descending: true }
}

function recordOf({ value, path }: ViewProps, { index, name, value: record }: TableRecord): ShownValue {
  const row = { slot: { kind: 'item', index }, name, role: 'item', value: record } as const
  const reached: ValuePath = { ...path, steps: [...path.steps, { parent: value, row }] }
  return { value: record, path: reached, name: nameAt(reached) }
}

/** Columns only ever widen, so that they hold still while the rows scroll. */
function useWidths({ columns, records }: Props['table']): string {
  const widths = useRef<number[]>([]).current
  const texts = [
    ['#', ...records.map(({ name }) => name)],
    ...columns.map((label, at) => [
      `${label}  `,
      ...records.map(({ cells }) => previewText(cells[at]?.preview ?? [])),
    ]),
  ]
  for (const [at, column] of texts.entries()) {
    widths[at] = Math.min(widestColumn, Math.max(widths[at] ?? 3, ...column.map(({ length }) => length)))
  }
  return widths.map((width) => `calc(${width}ch + 18px)`).join(' ')
}

export function TableGrid({ view, table, virtual, sort, onSort }: Props) {
  const id = useId()
  const [cursor, setCursor] = useState(-1)
  const gridTemplateColumns = useWidths(table)
  const record = table.records[cursor - table.offset]
  const shown = record && recordOf(view, record)
  const ref = useSubjects(() => ({ value: shown, values: shown && [shown] }))

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return
    if (event.key === 'Enter' && shown) return void openValue(shown)
    const { pageSize } = virtual
    const step = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: pageSize,
      PageUp: -pageSize,
      Home: -Infinity,
      End: Infinity,
    }[event.key]
    if (step === undefined) return
    event.preventDefault()
    const to = Math.max(0, Math.min(table.total - 1, cursor + step))
    setCursor(to)
    virtual.scrollTo(step > 0 ? to + 1 : to)
  }
  const heading = (column: string | undefined) => {
    const order = sort && sort.column === column ? (sort.descending ? 'descending' : 'ascending') : undefined
    return (
      <div key={column ?? ''} role="columnheader" aria-sort={order} tabIndex={-1}>
        <button
          type="button"
          title={`Sort by ${column ?? 'position'}`}
          onClick={() => onSort(nextSort(sort, column))}
        >
          <span className="ellipsis">{column ?? (view.value.kind === 'map' ? 'key' : '#')}</span>
          {order && <Icon name={order === 'ascending' ? 'arrow-up' : 'arrow-down'} />}
        </button>
      </div>
    )
  }

  return (
    <div
      ref={ref}
      className="table-grid code"
      role="grid"
      aria-label="Records"
      aria-rowcount={table.total + 1}
      aria-activedescendant={record && `${id}-${cursor}`}
      tabIndex={0}
      style={{ height: virtual.height }}
      onKeyDown={onKeyDown}
    >
      <div role="row" className="table-heading" aria-rowindex={1} style={{ gridTemplateColumns }}>
        {[undefined, ...table.columns].map(heading)}
      </div>
      {table.records.map((each, at) => {
        const position = table.offset + at
        const whole = recordOf(view, each)
        return (
          <div
            key={position}
            id={`${id}-${position}`}
            role="row"
            aria-rowindex={position + 2}
            aria-selected={position === cursor}
            style={{ gridTemplateColumns, top: virtual.topOf(position + 1) }}
            onMouseDown={() => setCursor(position)}
            onDoubleClick={() => openValue(whole)}
          >
            <div role="rowheader" className="muted ellipsis" title={each.name}>
              {each.name}
            </div>
            {table.columns.map((label, column) => {
              const cell = each.cells[column]
              const access = label.startsWith('#')
                ? `.${label}`
                : label.startsWith("'")
                  ? `[${label}]`
                  : propertyAccess(label)
              return (
                <div key={label} role="gridcell">
                  {cell && (
                    <ValueLine value={cell} path={extended(whole.path, [label], ['', access])} tags={false} />
                  )}
                </div>
              )
            })}
          </div>
        )
      })}
    </div>
  )
}
