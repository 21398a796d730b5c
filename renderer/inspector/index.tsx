import type { Feature } from '../shell/feature'
import { inspectorCommands } from './commands'
import { editCommands } from './editing/commands'
import { InspectorWindow } from './inspector-window'
import { followInspections, useInspections } from './store'

function InspectorWindows() {
  const inspections = useInspections((state) => state.inspections)
  return inspections.map((inspection) => <InspectorWindow key={inspection.id} inspection={inspection} />)
}

export const feature: Feature = {
  commands: [...inspectorCommands, ...editCommands],
  panels: [{ id: 'inspectors', place: 'overlay', title: 'Inspector windows', Component: InspectorWindows }],
  watches: [useInspections],
  start: followInspections,
}
