import { useEffect } from 'react'
import { Boundary } from '../ui/boundary'
import { DropZone } from './drop-zone'
import type { Panel, Place } from './feature'
import { usePanels, useShownPanels } from './panels'

/** Focuses the main control of a panel: its editor or tree rather than a button before it. */
export function focusPanel(panel: Element): void {
  const selectors = [
    '.native-edit-context, .inputarea',
    '[role=tree], [role=listbox]',
    'input, button, [tabindex="0"]',
  ]
  const control = selectors.map((selector) => panel.querySelector<HTMLElement>(selector)).find(Boolean)
  ;(control ?? (panel as HTMLElement)).focus()
}

export function PanelBody({ panel, hidden }: { panel: Panel; hidden?: boolean }) {
  const wanted = usePanels((state) => (state.wanted?.id === panel.id ? state.wanted : undefined))
  useEffect(() => {
    const element = wanted?.focus && !hidden && document.querySelector(`[data-panel="${wanted.id}"]`)
    if (!element) return
    focusPanel(element)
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
