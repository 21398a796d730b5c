import { Fragment, type ReactNode, type Ref } from 'react'
import { Group, type Layout, Panel, type PanelImperativeHandle, Separator } from 'react-resizable-panels'
import { create } from 'zustand'
import { persist } from 'zustand/middleware'
import { stored } from './stored'
import './split.css'

const isLayout = (found: Layout | null) => found !== null && Object.values(found).every(Number.isFinite)

const useLayouts = create<{ layouts: Record<string, Layout> }>()(
  persist(
    () => ({ layouts: {} }),
    stored<{ layouts: Record<string, Layout> }>(
      'layout',
      1,
      ({ layouts }) => Boolean(layouts) && Object.values(layouts ?? {}).every(isLayout),
    ),
  ),
)

export interface Pane {
  id: string
  content: ReactNode
  /** Its size at first: pixels, or a share such as `'30%'`. Without one it takes what is left. */
  size?: number | string
  /** In pixels. */
  min?: number
  /** Makes it collapsible, down to this many pixels. */
  collapsed?: number
  ref?: Ref<PanelImperativeHandle | null>
  onResize?(pixels: number): void
}

/** Resizable panes that fill their parent. Their sizes survive a restart, under `id`. */
export function Split({ id, direction, panes }: { id: string; direction: 'row' | 'column'; panes: Pane[] }) {
  const key = [id, ...panes.map((pane) => pane.id)].join(' ')
  return (
    <Group
      className="split"
      orientation={direction === 'row' ? 'horizontal' : 'vertical'}
      defaultLayout={useLayouts.getState().layouts[key]}
      onLayoutChanged={(layout) =>
        useLayouts.setState(({ layouts }) => ({ layouts: { ...layouts, [key]: layout } }))
      }
    >
      {panes.map((pane, index) => (
        <Fragment key={pane.id}>
          {index > 0 && <Separator className="split-line" aria-label={`Resize ${pane.id}`} />}
          <Panel
            id={`${id}-${pane.id}`}
            className="pane"
            style={{ overflow: 'hidden' }}
            defaultSize={pane.size}
            minSize={pane.min ?? 56}
            collapsible={pane.collapsed !== undefined}
            collapsedSize={pane.collapsed}
            panelRef={pane.ref}
            onResize={pane.onResize && ((size) => pane.onResize?.(size.inPixels))}
          >
            {pane.content}
          </Panel>
        </Fragment>
      ))}
    </Group>
  )
}
