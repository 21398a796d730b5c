import { useEffect, useRef, useState } from 'react'
import type { Arrangement } from '../../../shared/inspector/jobs'
import type { AnswerTo } from '../../../shared/inspector/queries'
import { call } from '../../bridge'
import { Button, Empty, Message } from '../../ui/controls'
import { attempt, notify } from '../../ui/notices'
import { Progress, withProgress } from '../../ui/progress'
import { useVirtualRows } from '../../ui/virtual-rows'
import { counted } from '../counts'
import { runJob, useJob } from '../jobs'
import { useWatch } from '../use-answer'
import { TableGrid } from './table-grid'
import type { ViewProps } from './view'
import { Awaited, GoTo, ViewBar } from './view-bar'

const typingPauseMs = 200
const grain = 8

async function exportCsv({ id, value, path }: ViewProps): Promise<void> {
  const name = (path.root.at(-1) ?? 'table').replace(/[^\w-]+/g, '_')
  const file = await call('app.chooseSave', {
    title: 'Export the table',
    defaultPath: `${name}.csv`,
    filters: [{ name: 'CSV', extensions: ['csv'] }],
  })
  if (!file) return
  const { records } = await withProgress('Exporting…', (signal, report) =>
    runJob(
      signal,
      (job) => call('inspector.exportTable', { id, handle: value.handle, path: file, job }),
      ({ progress }) => report(`Exporting… ${counted(progress, 'record')}`),
    ),
  )
  notify(`Wrote ${counted(records, 'record')} to ${file}.`)
}

export function TableView(view: ViewProps) {
  const { id, target, value, active, refreshes } = view
  const { handle } = value
  const scroller = useRef<HTMLDivElement>(null)
  const [table, setTable] = useState<AnswerTo<'table'>>()
  const [failure, setFailure] = useState<string>()
  const [arrangement, setArrangement] = useState<Arrangement>({ filter: '' })
  /** How many records there were when they were last sorted and filtered. */
  const [arrangedOf, setArrangedOf] = useState<number>()
  const { status, start, cancel } = useJob()
  // The heading takes the first row.
  const virtual = useVirtualRows(scroller, (table?.total ?? 0) + 1)
  const offset = Math.max(0, virtual.first - 1 - (Math.max(0, virtual.first - 1) % grain))
  const count = Math.ceil((virtual.pageSize + 20) / grain) * grain

  useWatch(view, active ? { kind: 'table', handle, offset, count } : undefined, (answer) => {
    if (answer.kind === 'table') setTable(answer)
    setFailure(answer.kind === 'failed' ? answer.message : undefined)
  })

  const latest = useRef({ table, virtual })
  latest.current = { table, virtual }
  const isArranged = arrangement.sort !== undefined || arrangement.filter.trim() !== ''
  const [again, setAgain] = useState(0)
  const lastFilter = useRef<string>(undefined)
  // biome-ignore lint/correctness/useExhaustiveDependencies: a refresh arranges again
  useEffect(() => {
    const arrange = () => {
      const before = latest.current.table?.unfiltered
      start(
        (job) => call('inspector.arrange', { id, handle, job, ...arrangement }),
        () => setArrangedOf(before),
      )
    }
    const isTyping = lastFilter.current !== undefined && lastFilter.current !== arrangement.filter
    lastFilter.current = arrangement.filter
    const timer = setTimeout(arrange, isTyping ? typingPauseMs : 0)
    return () => clearTimeout(timer)
  }, [id, handle, arrangement, start, refreshes, again])

  const rearrange = (change: Partial<Arrangement>) => {
    setArrangement({ ...arrangement, ...change })
    virtual.scrollTo(0, 'start')
  }
  const isOutdated =
    isArranged &&
    status.state !== 'running' &&
    (status.state === 'cancelled' || table?.unfiltered !== arrangedOf)
  return (
    <div className="fill">
      <ViewBar>
        <input
          className="spacer"
          type="search"
          aria-label="Filter the records"
          placeholder="Filter: words, or price > 20"
          spellCheck={false}
          value={arrangement.filter}
          onChange={(event) => rearrange({ filter: event.target.value })}
        />
        <Button variant="quiet" icon="export" onClick={() => attempt(() => exportCsv(view))}>
          Export CSV
        </Button>
      </ViewBar>
      {status.state === 'failed' && <Message>{status.message}</Message>}
      {(!table || failure) && <Awaited target={target} failure={failure} />}
      <div ref={scroller} className="table-scroller">
        {table && (
          <TableGrid
            view={view}
            table={table}
            virtual={virtual}
            sort={arrangement.sort}
            onSort={(sort) => rearrange({ sort })}
          />
        )}
        {table?.total === 0 && (
          <Empty>{table.unfiltered > 0 ? 'No record passes the filter.' : 'Empty.'}</Empty>
        )}
      </div>
      <ViewBar>
        <span className="muted ellipsis">
          {table &&
            `${table.total === table.unfiltered ? '' : `${table.total.toLocaleString('en')} of `}${counted(table.unfiltered, 'record')}`}
        </span>
        {status.state === 'running' && (
          <Progress label={`Arranging ${counted(status.progress, 'record')}…`} onCancel={cancel} />
        )}
        {isOutdated && status.state !== 'failed' && (
          <Button variant="quiet" icon="refresh" onClick={() => setAgain(again + 1)}>
            Arrange again
          </Button>
        )}
        <span className="spacer" />
        {table && table.total > virtual.pageSize && (
          <GoTo label="Go to row" total={table.total} go={(row) => virtual.scrollTo(row, 'start')} />
        )}
      </ViewBar>
    </div>
  )
}
