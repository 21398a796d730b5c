import type { Feature } from '../shell/feature'
import { followChests, useChests } from './chest-store'
import { ChestActions, ChestTree } from './chest-tree'
import { dropsElsewhere } from './drops'
import { entryCommands } from './entry-commands'
import { treeCommands } from './tree-commands'
import { valueCommands } from './value-commands'

export const feature: Feature = {
  commands: [...treeCommands, ...valueCommands, ...entryCommands],
  panels: [
    { id: 'chests', place: 'left', title: 'Chests', order: 10, Component: ChestTree, Actions: ChestActions },
  ],
  drops: dropsElsewhere,
  watches: [useChests],
  start: followChests,
}
