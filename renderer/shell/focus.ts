const controls = [
  '.native-edit-context, .inputarea',
  '[role=tree], [role=listbox]',
  'input, button, [tabindex="0"]',
]

function mainControlOf(region: Element, selectors = controls): HTMLElement | undefined {
  return selectors
    .flatMap((selector) => [...region.querySelectorAll<HTMLElement>(selector)])
    .find((control) => control.checkVisibility() && !control.matches(':disabled'))
}

/** Focuses the main control of a region: its editor or tree rather than a button before it. */
export function focusRegion(region: Element): void {
  const control = mainControlOf(region) ?? (region as HTMLElement)
  control.focus()
}

/** The main window's regions are its panels; a portal window's are its panes. */
export function focusNextRegion(page: Document, step: 1 | -1): void {
  const regions = [...page.querySelectorAll(page === document ? '.panel:not([hidden])' : '.pane')]
  const at = regions.findIndex((region) => region.contains(page.activeElement))
  const next = regions.at((Math.max(at, -step) + step) % regions.length)
  if (next) focusRegion(next)
}

/** Gives a new window's focus to its first pane once that has content, unless the person was quicker. */
export function focusFirstPane(page: Document): () => void {
  const observer = new MutationObserver(() => {
    const pane = page.querySelector('.pane')
    const control = pane && mainControlOf(pane, [...controls.slice(0, 2), '[role=tabpanel] [tabindex="0"]'])
    if (page.activeElement === page.body && !control) return
    observer.disconnect()
    if (page.activeElement === page.body) control?.focus()
  })
  observer.observe(page.body, { childList: true, subtree: true })
  return () => observer.disconnect()
}
