import { useEffect, useState } from 'react'
import { call } from '../bridge'
import { attempt, Notices } from '../ui/notices'
import { Overlays } from '../ui/overlays'
import { type Pane, Split } from '../ui/split'
import { Tabs } from '../ui/tabs'
import { commandNamed, keysOf } from './commands'
import { PaletteButton } from './palette'
import { BarItems, PanelActions, PanelBody } from './panel-body'
import { usePanels, useShownPanels } from './panels'
import { SideColumn } from './side-column'
import './layout.css'

function BottomTabs() {
  const panels = useShownPanels('bottom')
  const [chosen, choose] = useState<string>()
  const wanted = usePanels(({ wanted, panels }) =>
    panels.some(({ id, place }) => id === wanted?.id && place === 'bottom') ? wanted : undefined,
  )
  useEffect(() => wanted && choose(wanted.id), [wanted])
  const active = panels.find(({ id }) => id === chosen) ?? panels[0]
  const tabs = panels.map(({ id, title }) => ({ id, label: title }))
  return (
    <>
      <Tabs label="Results and output" tabs={tabs} active={active?.id} onSelect={choose}>
        <span className="spacer" />
        <PanelActions panel={active} />
      </Tabs>
      {panels.map((panel) => (
        <PanelBody key={panel.id} panel={panel} hidden={panel !== active} />
      ))}
    </>
  )
}

function FirstPanel({ place }: { place: 'source' | 'playground' }) {
  const [panel] = useShownPanels(place)
  return panel && <PanelBody key={panel.id} panel={panel} />
}

const centre: Pane[] = [
  { id: 'source', size: '42%', min: 64, content: <FirstPanel place="source" /> },
  { id: 'playground', size: '25%', min: 80, content: <FirstPanel place="playground" /> },
  { id: 'results', min: 64, content: <BottomTabs /> },
]

function Columns() {
  const side = (id: string, panels: ReturnType<typeof useShownPanels>): Pane[] =>
    panels.length === 0
      ? []
      : [{ id, size: '23%', min: 170, content: <SideColumn id={id} panels={panels} /> }]
  const panes = [
    ...side('left', useShownPanels('left')),
    { id: 'centre', min: 300, content: <Split id="centre" direction="column" panes={centre} /> },
    ...side('right', useShownPanels('right')),
  ]
  return <Split id="columns" direction="row" panes={panes} />
}

/** For the start-up benchmark: the window has drawn, and main answers it. */
async function markWhenInteractive(): Promise<void> {
  // The first timer after a frame runs once that frame is drawn.
  const drawn = new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
  await Promise.all([drawn, call('settings.get')])
  performance.mark('interactive')
}

export function Layout() {
  useEffect(() => void attempt(markWhenInteractive), [])
  return (
    <>
      <div className="window-content">
        <header className="top-bar">
          <h1 className="visually-hidden">Chest Workbench</h1>
          <div className="top-bar-start">
            <BarItems place="top" />
          </div>
          <BarItems place="toolbar" />
          <div className="top-bar-end">
            <PaletteButton keys={keysOf(commandNamed('shell.palette'))} />
          </div>
        </header>
        <main className="fill">
          <Columns />
        </main>
        <footer className="status-bar">
          <BarItems place="status" />
          <span className="spacer" />
          <BarItems place="statusRight" />
        </footer>
      </div>
      <BarItems place="overlay" />
      <Overlays view={window} />
      <Notices view={window} />
    </>
  )
}
