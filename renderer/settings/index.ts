import { call, on } from '../bridge'
import { command } from '../shell/commands'
import type { Feature } from '../shell/feature'
import { notify } from '../ui/notices'
import { reportProblem } from '../ui/problems'
import { showAbout } from './about-dialog'
import { showSettings } from './settings-dialog'

function logUncaught(error: unknown): void {
  const text = `Unexpected error in the window: ${error instanceof Error ? error.stack : error}`
  call('app.log', { text }).catch(reportProblem)
}

async function showNotices(): Promise<void> {
  for (const message of await call('app.takeNotices')) notify(message, { tone: 'danger' })
}

export const feature: Feature = {
  commands: [
    command({
      id: 'settings.open',
      title: 'Settings…',
      icon: 'settings-gear',
      keys: ['Mod+,'],
      menus: ['File'],
      group: 9,
      run: showSettings,
    }),
    command({
      id: 'app.revealLog',
      title: 'Reveal log file',
      menus: ['Help'],
      group: 8,
      run: () => call('app.revealLog'),
    }),
    command({
      id: 'app.about',
      title: 'About Chest Workbench',
      icon: 'info',
      menus: ['Help'],
      group: 9,
      run: showAbout,
    }),
  ],
  start() {
    addEventListener('error', ({ error, message }) => logUncaught(error ?? message))
    addEventListener('unhandledrejection', ({ reason }) => logUncaught(reason))
    on('app.noticeWaiting', () => showNotices().catch(reportProblem))
    return showNotices()
  },
}
