import { useEffect } from 'react'
import { Boundary } from '../ui/boundary'
import { DropZone } from './drop-zone'
import type { Panel, Place } from './feature'
import { focusRegion } from './focus'
import { usePanels, useShownPanels } from './panels'

export function PanelBody({ panel, hidden }: { panel: Panel; hidden?: boolean }) {
  const wanted = usePanels((state) => (state.wanted?.id === panel.id ? state.wanted : undefined))
  useEffect(() => {
    const element = wanted?.focus && !hidden && document.querySelector(`[data-panel="${wanted.id}"]`)
    if (!element) return
    focusRegion(element)
    usePanels.setState({ wanted: undefined })
  }, [wanted, hidden])
  return (
    <DropZone
      zone={panel.id}
      className="panel fill"
      role="region"
      aria-label={panel.title}
      data-panel={panel.id}
      tabIndex={-1}
      hidden={hidden}
    >
      <Boundary name={panel.title}>
        <panel.Component />
      </Boundary>
    </DropZone>
  )
}

export function PanelActions({ panel }: { panel: Panel | undefined }) {
  return (
    panel?.Actions && (
      <Boundary key={panel.id} name={panel.title}>
        <panel.Actions />
      </Boundary>
    )
  )
}

/** The panels of a bar, side by side. */
export function BarItems({ place }: { place: Place }) {
  return useShownPanels(place).map((panel) => (
    <Boundary key={panel.id} name={panel.title}>
      <panel.Component />
    </Boundary>
  ))
}
