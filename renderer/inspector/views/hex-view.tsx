import { useRef, useState } from 'react'
import { useVirtualRows } from '../../ui/virtual-rows'
import { counted } from '../counts'
import { useAnswer } from '../use-answer'
import { bytesPerLine, decodeBase64, hexLine } from './hex'
import type { ViewProps } from './view'
import { Awaited, GoTo, ViewBar } from './view-bar'

const linesPerPage = 64

export function HexView(view: ViewProps) {
  const { value, traits, active } = view
  const total = traits.bytes ?? 0
  const scroller = useRef<HTMLElement>(null)
  const virtual = useVirtualRows(scroller, Math.ceil(total / bytesPerLine))
  const [marked, setMarked] = useState<number>()
  const firstLine = virtual.first - (virtual.first % linesPerPage)
  const lineCount = Math.ceil((virtual.end - firstLine + 1) / linesPerPage) * linesPerPage
  const range = { offset: firstLine * bytesPerLine, count: lineCount * bytesPerLine }
  const { answer, failure } = useAnswer(
    view,
    active ? { kind: 'bytes', handle: value.handle, ...range } : undefined,
  )
  const bytes = decodeBase64(answer?.base64 ?? '')

  const lineAt = (line: number) => {
    const start = line * bytesPerLine - (answer?.offset ?? 0)
    const { offset, hex, text } = hexLine(
      line * bytesPerLine,
      start < 0 ? new Uint8Array() : bytes.subarray(start, start + bytesPerLine),
    )
    return (
      <div
        key={line}
        className="hex-line"
        data-marked={line === marked || undefined}
        style={{ top: virtual.topOf(line) }}
      >
        <span className="muted">{offset}</span> <span>{hex}</span>{' '}
        <span className="token-string">{text}</span>
      </div>
    )
  }
  const go = (position: number) => {
    const line = Math.floor(position / bytesPerLine)
    setMarked(line)
    virtual.scrollTo(line, 'center')
  }
  return (
    <div className="fill">
      {(!answer || failure) && <Awaited target={view.target} failure={failure} />}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <section ref={scroller} className="hex code selectable" aria-label="Bytes" tabIndex={0}>
        <div className="hex-lines" style={{ height: virtual.height }}>
          {answer &&
            Array.from({ length: virtual.end - virtual.first }, (_, at) => lineAt(virtual.first + at))}
        </div>
      </section>
      <ViewBar>
        <span className="muted">{counted(total, 'byte')}</span>
        <span className="spacer" />
        <GoTo label="Go to offset" total={total} go={go} />
      </ViewBar>
    </div>
  )
}
