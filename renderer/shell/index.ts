import { call, on } from '../bridge'
import { applyAppearance } from '../ui/appearance'
import { reportProblem } from '../ui/problems'
import { activeWindow } from '../ui/windows'
import { command } from './commands'
import type { Feature } from './feature'
import { startMenuBar } from './menu-bar'
import { openPalette } from './palette'
import { focusPanel } from './panel-body'
import { showPanel, usePanels } from './panels'
import { ProblemCount, showProblems } from './problem-list'
import { followTargets, useTargets } from './targets'

function focusNextPanel(step: 1 | -1): void {
  const page = activeWindow().document
  const panels = [...page.querySelectorAll('.panel:not([hidden])')]
  const at = panels.findIndex((panel) => panel.contains(page.activeElement))
  const next = panels.at((Math.max(at, -step) + step) % panels.length)
  if (next) focusPanel(next)
}

const inMainWindow = ({ portal }: { portal?: Window }) => portal === undefined

const focusCommand = (place: string, title: string, key: string, panel: () => string | undefined) =>
  command({
    id: `shell.focus.${place}`,
    title,
    keys: [key],
    menus: ['View'],
    group: 2,
    async run({ portal }) {
      if (portal) await call('app.focusWindow')
      showPanel(panel() ?? place, { focus: true })
    },
  })

const shownIn = (place: string, pickPanel: (ids: string[]) => string | undefined) => () =>
  pickPanel(
    usePanels
      .getState()
      .panels.filter((panel) => panel.place === place && document.querySelector(`[data-panel="${panel.id}"]`))
      .map(({ id }) => id),
  )
const first = (ids: string[]) => ids[0]

export const feature: Feature = {
  watches: [useTargets],
  panels: [{ id: 'problems', place: 'statusRight', title: 'Problems', order: 0, Component: ProblemCount }],
  commands: [
    command({
      id: 'shell.palette',
      title: 'Command palette',
      keys: ['Mod+Shift+P', 'F1'],
      menus: ['View'],
      group: 1,
      palette: false,
      run: openPalette,
    }),
    focusCommand('left', 'Go to chests', 'Mod+1', shownIn('left', first)),
    focusCommand('source', 'Go to source', 'Mod+2', shownIn('source', first)),
    focusCommand('playground', 'Go to playground', 'Mod+3', shownIn('playground', first)),
    focusCommand('bottom', 'Go to results', 'Mod+4', shownIn('bottom', first)),
    focusCommand('right', 'Go to variables', 'Mod+5', () => 'variables'),
    command({
      id: 'shell.nextPanel',
      title: 'Go to the next panel',
      keys: ['Mod+F6'],
      menus: ['View'],
      group: 2,
      when: inMainWindow,
      run: () => focusNextPanel(1),
    }),
    command({
      id: 'shell.previousPanel',
      title: 'Go to the previous panel',
      keys: ['Mod+Shift+F6'],
      menus: ['View'],
      group: 2,
      when: inMainWindow,
      run: () => focusNextPanel(-1),
    }),
    command({
      id: 'shell.problems',
      title: 'Show problems',
      icon: 'warning',
      menus: ['View'],
      run: showProblems,
    }),
    command({
      id: 'shell.closeWindow',
      title: 'Close this window',
      keys: ['Mod+W'],
      needs: ['portal'],
      run: ({ portal }) => portal.close(),
    }),
  ],
  async start() {
    applyAppearance()
    startMenuBar()
    on('settings.changed', applyAppearance)
    on('problems.added', ({ message }) => reportProblem(message))
    const [settings, problems] = await Promise.all([
      call('settings.get'),
      call('problems.list'),
      followTargets(),
    ])
    applyAppearance(settings)
    for (const { message } of problems) reportProblem(message)
  },
}
