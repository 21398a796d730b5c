import { useEffect, useRef, useState } from 'react'
import type { PanelImperativeHandle } from 'react-resizable-panels'
import { useAppearance } from '../ui/appearance'
import { Icon, SectionHeader } from '../ui/controls'
import { type Pane, Split } from '../ui/split'
import type { Panel } from './feature'
import { PanelActions, PanelBody } from './panel-body'
import { usePanels } from './panels'

/** Sections that fold down to their headings. */
export function SideColumn({ id, panels }: { id: string; panels: Panel[] }) {
  const headerHeight = useAppearance((state) => state.rowHeight) + 7
  const handles = useRef(new Map<string, PanelImperativeHandle | null>()).current
  const [folded, setFolded] = useState<Record<string, boolean>>({})
  const wanted = usePanels((state) => state.wanted)
  useEffect(() => {
    if (wanted) handles.get(wanted.id)?.expand()
  }, [wanted, handles])

  const paneOf = (panel: Panel): Pane => {
    const isFolded = folded[panel.id] ?? false
    const title = (
      <button
        type="button"
        className="section-toggle"
        aria-expanded={!isFolded}
        onClick={() => handles.get(panel.id)?.[isFolded ? 'expand' : 'collapse']()}
      >
        {panel.title}
        <Icon name={isFolded ? 'chevron-right' : 'chevron-down'} />
      </button>
    )
    return {
      id: panel.id,
      size: panel.size,
      min: headerHeight + 24,
      collapsed: headerHeight,
      ref: (handle) => void handles.set(panel.id, handle),
      onResize(pixels) {
        const now = pixels < headerHeight + 2
        setFolded((before) => (before[panel.id] === now ? before : { ...before, [panel.id]: now }))
      },
      content: (
        <>
          <SectionHeader title={title}>
            <PanelActions panel={panel} />
          </SectionHeader>
          <PanelBody panel={panel} hidden={isFolded} />
        </>
      ),
    }
  }
  return <Split id={id} direction="column" panes={panels.map(paneOf)} />
}
