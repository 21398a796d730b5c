import { useEffect, useState } from 'react'
import { inspectorLimits } from '../../../shared/inspector/limits'
import type { Plot } from '../../../shared/inspector/queries'
import { call } from '../../bridge'
import { Empty } from '../../ui/controls'
import { Progress } from '../../ui/progress'
import { counted } from '../counts'
import { useJob } from '../jobs'
import { useAnswer } from '../use-answer'
import type { ViewProps } from './view'
import { Awaited, ViewBar } from './view-bar'

const rounded = (number: number) => `${Number.isInteger(number) ? number : Number(number.toPrecision(6))}`

function Drawing({ plot: { points, total, mean, skipped } }: { plot: Plot }) {
  const [pointed, setPointed] = useState<number>()
  const numbers = points.flatMap((point) => point ?? [])
  if (mean === null) return <Empty>There are no finite numbers to plot.</Empty>
  const least = Math.min(...numbers)
  const greatest = Math.max(...numbers)
  // Halved, so that the distance between the largest numbers does not overflow.
  const yOf = (number: number) =>
    least === greatest ? 50 : (100 * (greatest / 2 - number / 2)) / (greatest / 2 - least / 2)
  const line = points
    .map((point, x) =>
      point ? `${points[x - 1] ? 'L' : 'M'}${x} ${yOf(point[0])}L${x} ${yOf(point[1])}` : '',
    )
    .join('')
  const summary = `${counted(total - skipped, 'number')}, mean ${rounded(mean)}${skipped > 0 ? `; ${counted(skipped, 'other item')} left out` : ''}`
  const describe = (x: number) => {
    const [first, next] = [x, x + 1].map((each) => Math.ceil((each * total) / points.length)) as [
      number,
      number,
    ]
    const values = [...new Set(points[x]?.map(rounded) ?? ['no number'])].join(' to ')
    return `[${next - first > 1 ? `${first}…${next - 1}` : first}] ${values}`
  }
  const width = Math.max(1, points.length - 1)
  return (
    <div className="fill">
      <div className="plot code">
        <div className="plot-axis muted">
          <span>{rounded(greatest)}</span>
          <span>{rounded(least)}</span>
        </div>
        <svg
          role="img"
          aria-label={`Plot of ${summary}, from ${rounded(least)} to ${rounded(greatest)}`}
          viewBox={`0 0 ${width} 100`}
          preserveAspectRatio="none"
          onMouseMove={({ clientX, currentTarget }) => {
            const box = currentTarget.getBoundingClientRect()
            setPointed(
              Math.max(
                0,
                Math.min(points.length - 1, Math.round(((clientX - box.left) / box.width) * width)),
              ),
            )
          }}
          onMouseLeave={() => setPointed(undefined)}
        >
          {least < 0 && greatest > 0 && <path className="plot-guide" d={`M0 ${yOf(0)}H${width}`} />}
          {pointed !== undefined && <path className="plot-guide" d={`M${pointed} 0V100`} />}
          <path className="plot-line" d={line} />
        </svg>
      </div>
      <ViewBar>
        <span className="muted ellipsis">{summary}</span>
        <span className="spacer" />
        <span className="code">{pointed !== undefined && describe(pointed)}</span>
      </ViewBar>
    </div>
  )
}

/** A short series is watched. A long one is read in slices, when the view opens and on a refresh. */
export function PlotView(view: ViewProps) {
  const { id, target, value, traits, active, refreshes } = view
  const { handle } = value
  const isLong = (traits.items ?? 0) > inspectorLimits.livePlotItems
  const { answer, failure } = useAnswer(view, active && !isLong ? { kind: 'plot', handle } : undefined)
  const [drawn, setDrawn] = useState<Plot>()
  const { status, start, cancel } = useJob()
  // biome-ignore lint/correctness/useExhaustiveDependencies: a refresh draws it again
  useEffect(() => {
    if (isLong) start((job) => call('inspector.plot', { id, handle, job }), setDrawn)
  }, [id, handle, isLong, start, refreshes])

  const plot = isLong ? drawn : answer?.plot
  if (plot) return <Drawing plot={plot} />
  if (status.state === 'running')
    return <Progress label={`Read ${counted(status.progress, 'item')}…`} onCancel={cancel} />
  if (status.state === 'cancelled') return <Empty>Cancelled. Refresh to draw it.</Empty>
  return <Awaited target={target} failure={status.state === 'failed' ? status.message : failure} />
}
