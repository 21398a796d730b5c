import { reportProblem } from '../ui/problems'
import { useCommands } from './commands'
import type { Feature } from './feature'
import { usePanels } from './panels'
import { reviseCommands, serveWindow } from './window-services'

/** Fills the tables of commands, panels and drops, and starts each feature. One that fails, fails alone. */
export function installFeatures(features: Feature[]): void {
  useCommands.setState({ commands: features.flatMap((feature) => feature.commands ?? []) })
  usePanels.setState({
    panels: features
      .flatMap((feature) => feature.panels ?? [])
      .sort((a, b) => (a.order ?? 50) - (b.order ?? 50)),
    drops: features.flatMap((feature) => feature.drops ?? []),
  })
  serveWindow(window)
  for (const feature of features) {
    for (const store of feature.watches ?? []) store.subscribe(reviseCommands)
    const start = async () => feature.start?.()
    start().catch(reportProblem)
  }
}
