import { call, on } from '../bridge'
import { applyAppearance } from '../ui/appearance'
import { reportProblem } from '../ui/problems'
import { activeWindow } from '../ui/windows'
import { command } from './commands'
import type { Feature, Place } from './feature'
import { focusNextRegion } from './focus'
import { startMenuBar } from './menu-bar'
import { openPalette } from './palette'
import { showPanel, usePanels } from './panels'
import { ProblemCount, showProblems } from './problem-list'
import { followTargets, useTargets } from './targets'

/** macOS has no key of its own for this. */
function openContextMenu(): void {
  const focus = activeWindow().document.activeElement
  if (!focus) return
  const { left, bottom } = focus.getBoundingClientRect()
  focus.dispatchEvent(
    new MouseEvent('contextmenu', { bubbles: true, cancelable: true, clientX: left, clientY: bottom }),
  )
}

const focusCommand = (title: string, key: string, place: Place, preferred?: string) =>
  command({
    id: `shell.focus.${preferred ?? place}`,
    title: `Go to ${title}`,
    keys: [key],
    menus: ['View'],
    group: 2,
    async run({ portal }) {
      if (portal) await call('app.focusWindow')
      const drawn = usePanels
        .getState()
        .panels.filter(
          (panel) => panel.place === place && document.querySelector(`[data-panel="${panel.id}"]`),
        )
      const panel = drawn.find(({ id }) => id === preferred) ?? drawn[0]
      if (panel) showPanel(panel.id, { focus: true })
    },
  })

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
    focusCommand('chests', 'Mod+1', 'left'),
    focusCommand('source', 'Mod+2', 'source'),
    focusCommand('playground', 'Mod+3', 'playground'),
    focusCommand('results', 'Mod+4', 'bottom'),
    focusCommand('variables', 'Mod+5', 'right', 'variables'),
    focusCommand('the call stack', 'Mod+6', 'right'),
    command({
      id: 'shell.nextPanel',
      title: 'Go to the next panel',
      keys: ['Mod+F6'],
      menus: ['View'],
      group: 2,
      run: () => focusNextRegion(activeWindow().document, 1),
    }),
    command({
      id: 'shell.previousPanel',
      title: 'Go to the previous panel',
      keys: ['Mod+Shift+F6'],
      menus: ['View'],
      group: 2,
      run: () => focusNextRegion(activeWindow().document, -1),
    }),
    command({
      id: 'shell.problems',
      title: 'Show problems',
      icon: 'warning',
      menus: ['View'],
      run: showProblems,
    }),
    command({
      id: 'shell.contextMenu',
      title: 'Show the context menu',
      keys: ['Shift+F10'],
      palette: false,
      run: openContextMenu,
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
