import { CommandButton } from '../shell/command-button'
import type { Feature } from '../shell/feature'
import { followBindings, useBindings } from './bindings'
import { playgroundCommands } from './commands'
import { mainResults, usePlaygroundEditor } from './playground'
import { PlaygroundPanel } from './playground-panel'
import { ResultList } from './result-list'
import { keepAcrossReloads } from './surviving-results'
import { usePlaygroundTabs } from './tabs'

function MainResults() {
  const empty =
    'What you run shows here. Drag a value to a chest to keep it, or double-click it to inspect it.'
  return <ResultList results={mainResults} label="Results" empty={empty} />
}

export const feature: Feature = {
  commands: playgroundCommands,
  panels: [
    { id: 'playground', place: 'playground', title: 'Playground', Component: PlaygroundPanel },
    {
      id: 'results',
      place: 'bottom',
      title: 'Results',
      order: 0,
      Component: MainResults,
      Actions: () => <CommandButton id="playground.clearResults" />,
    },
  ],
  watches: [usePlaygroundEditor, usePlaygroundTabs, useBindings],
  start() {
    keepAcrossReloads(mainResults)
    followBindings()
  },
}
