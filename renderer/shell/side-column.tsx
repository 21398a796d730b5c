import { create } from 'zustand'
import { persist } from 'zustand/middleware'
import { Icon, SectionHeader } from '../ui/controls'
import { type Pane, Split } from '../ui/split'
import { stored } from '../ui/stored'
import type { Panel } from './feature'
import { PanelActions, PanelBody } from './panel-body'
import { usePanels } from './panels'

const useFolded = create<{ ids: string[] }>()(
  persist(
    () => ({ ids: [] as string[] }),
    stored<{ ids: string[] }>('folding', 1, ({ ids }) => Array.isArray(ids)),
  ),
)

function fold(id: string, folded: boolean): void {
  useFolded.setState(({ ids }) => ({ ids: folded ? [...ids, id] : ids.filter((other) => other !== id) }))
}

usePanels.subscribe(
  ({ wanted }) => wanted && useFolded.getState().ids.includes(wanted.id) && fold(wanted.id, false),
)

/** Sections that fold down to their headings. */
export function SideColumn({ id, panels }: { id: string; panels: Panel[] }) {
  const { ids } = useFolded()
  const paneOf = (panel: Panel): Pane => {
    const folded = ids.includes(panel.id)
    const title = (
      <button
        type="button"
        className="section-toggle"
        aria-expanded={!folded}
        onClick={() => fold(panel.id, !folded)}
      >
        {panel.title}
        <Icon name={folded ? 'chevron-right' : 'chevron-down'} />
      </button>
    )
    const content = (
      <>
        <SectionHeader title={title}>
          <PanelActions panel={panel} />
        </SectionHeader>
        <PanelBody panel={panel} hidden={folded} />
      </>
    )
    return { id: panel.id, size: panel.size, folded, content }
  }
  return <Split id={id} direction="column" panes={panels.map(paneOf)} />
}
