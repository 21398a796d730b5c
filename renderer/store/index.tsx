import { pathOfFile } from '../bridge'
import { extendChestTree } from '../chests/extensions'
import { hasValue } from '../chests/wording'
import type { Feature } from '../shell/feature'
import { notify } from '../ui/notices'
import { storeCommands } from './commands'
import { showComparison } from './compare-dialog'
import { importFiles } from './files'
import { followSaveStatus, SaveQuestion, SaveStatusItem } from './save-status'
import { followVariables, VariableSection, variableCommands } from './variables'
import './store.css'

export const feature: Feature = {
  commands: [...storeCommands, ...variableCommands],
  panels: [{ id: 'saveStatus', place: 'statusRight', title: 'Saving', order: 90, Component: SaveStatusItem }],
  start() {
    extendChestTree({
      dropFiles: (files, chest) => importFiles(files.map(pathOfFile), chest),
      compare: (left, right, { verdict }) =>
        hasValue(left) && hasValue(right)
          ? showComparison({ entry: left.id }, { entry: right.id }, verdict)
          : void notify(verdict),
      Section: () => (
        <>
          <VariableSection />
          <SaveQuestion />
        </>
      ),
    })
    return Promise.all([followSaveStatus(), followVariables()])
  },
}
