import { extendSourceEditor } from '../debugger/source/extensions'
import type { Feature } from '../shell/feature'
import { linkCommands } from './link-commands'
import { LinksPanel } from './links-panel'
import { objectCommands } from './object-menus'
import { sourceExtension } from './source-extension'
import { followLinks, useLinks } from './store'

export const feature: Feature = {
  commands: [...linkCommands, ...objectCommands],
  panels: [{ id: 'links', place: 'left', title: 'Links', order: 60, size: '14%', Component: LinksPanel }],
  watches: [useLinks],
  start() {
    extendSourceEditor(sourceExtension)
    return followLinks()
  },
}
