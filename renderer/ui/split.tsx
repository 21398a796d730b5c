import { Fragment, type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from 'react'
import { create } from 'zustand'
import { persist } from 'zustand/middleware'
import { stored } from './stored'
import './split.css'

// react-resizable-panels keeps every document that it has been in, which would leak each closed inspector window.

interface Layouts {
  /** For each set of panes, their shares in percent. */
  layouts: Record<string, number[]>
}

const areShares = (found: unknown) => Array.isArray(found) && found.every((share) => share > 0)

const useLayouts = create<Layouts>()(
  persist(
    () => ({ layouts: {} }),
    stored<Layouts>('layout', 1, ({ layouts }) => Object.values(layouts ?? [null]).every(areShares)),
  ),
)

export interface Pane {
  id: string
  content: ReactNode
  /** Its share at first, such as `'30%'`. Panes without one share what is left. */
  size?: string
  /** In pixels. */
  min?: number
  /** As small as its content, and not resizable. */
  folded?: boolean
}

const minOf = (pane: Pane | undefined) => pane?.min ?? 56
const keyStep = 24

function initialShares(panes: Pane[]): number[] {
  const given = panes.map(({ size }) => Number.parseFloat(size ?? '0'))
  const left = Math.max(10, 100 - given.reduce((sum, share) => sum + share, 0))
  return given.map((share) => share || left / given.filter((other) => !other).length)
}

/** Resizable panes that fill their parent. Their sizes survive a restart, under `id`. */
export function Split({ id, direction, panes }: { id: string; direction: 'row' | 'column'; panes: Pane[] }) {
  const key = [id, ...panes.map((pane) => pane.id)].join(' ')
  const shares = useLayouts((state) => state.layouts[key]) ?? initialShares(panes)
  const ref = useRef<HTMLDivElement>(null)
  const drag = useRef<{ from: number; move(pixels: number): void }>(undefined)
  const isRow = direction === 'row'
  const along = (event: PointerEvent) => (isRow ? event.clientX : event.clientY)

  /** The nearest panes on the two sides of the line before a pane that can give or take room. */
  const sidesOf = (line: number): [number, number] => [
    panes.findLastIndex((pane, at) => at < line && !pane.folded),
    panes.findIndex((pane, at) => at >= line && !pane.folded),
  ]
  const moverOf = (line: number) => {
    const [before, after] = sidesOf(line)
    const elements = ref.current?.querySelectorAll<HTMLElement>(':scope > .pane')
    const pixelsOf = (at: number) => elements?.[at]?.[isRow ? 'offsetWidth' : 'offsetHeight'] ?? 0
    const [start, room] = [pixelsOf(before), pixelsOf(before) + pixelsOf(after)]
    const both = (shares[before] ?? 0) + (shares[after] ?? 0)
    return (pixels: number) => {
      const size = Math.max(minOf(panes[before]), Math.min(start + pixels, room - minOf(panes[after])))
      if (size >= room) return
      const next = shares.with(before, (both * size) / room).with(after, (both * (room - size)) / room)
      useLayouts.setState(({ layouts }) => ({ layouts: { ...layouts, [key]: next } }))
    }
  }
  const onKeyDown = (event: KeyboardEvent, line: number) => {
    const way = (isRow ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown']).indexOf(event.key)
    if (way < 0) return
    event.preventDefault()
    moverOf(line)(way === 0 ? -keyStep : keyStep)
  }
  const lineBefore = (pane: Pane, line: number) =>
    sidesOf(line).includes(-1) ? (
      <hr className="split-line" />
    ) : (
      <hr
        className="split-line"
        tabIndex={0}
        aria-label={`Resize ${pane.id}`}
        aria-orientation={isRow ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(shares.slice(0, line).reduce((sum, share) => sum + share, 0))}
        onKeyDown={(event) => onKeyDown(event, line)}
        onDoubleClick={() =>
          useLayouts.setState(({ layouts }) => ({ layouts: { ...layouts, [key]: initialShares(panes) } }))
        }
        onPointerDown={(event) => {
          event.preventDefault()
          event.currentTarget.setPointerCapture(event.pointerId)
          drag.current = { from: along(event), move: moverOf(line) }
        }}
        onPointerMove={(event) => drag.current?.move(along(event) - drag.current.from)}
        onLostPointerCapture={() => {
          drag.current = undefined
        }}
      />
    )

  return (
    <div ref={ref} className="split" data-direction={direction}>
      {panes.map((pane, at) => (
        <Fragment key={pane.id}>
          {at > 0 && lineBefore(pane, at)}
          <div
            className="pane"
            style={
              pane.folded
                ? { flex: 'none' }
                : { flexGrow: shares[at], [isRow ? 'minWidth' : 'minHeight']: minOf(pane) }
            }
          >
            {pane.content}
          </div>
        </Fragment>
      ))}
    </div>
  )
}
