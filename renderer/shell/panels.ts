import { create } from 'zustand'
import type { DropRule, Panel, Place } from './feature'

interface Panels {
  panels: Panel[]
  drops: DropRule[]
  /** The latest request to bring a panel into view. */
  wanted?: { id: string; focus: boolean }
}

export const usePanels = create<Panels>(() => ({ panels: [], drops: [] }))

/** Brings a panel into view: selects its tab, or unfolds its section. */
export function showPanel(id: string, { focus = false } = {}): void {
  usePanels.setState({ wanted: { id, focus } })
}

const always = () => true

export function useShownPanels(place: Place): Panel[] {
  // The list is fixed before the first draw, so these hooks run in the same order every time.
  return usePanels((state) => state.panels).filter(
    (panel) => panel.place === place && (panel.useShown ?? always)(),
  )
}
