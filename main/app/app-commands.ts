import { arch, release, type } from 'node:os'
import { app, BrowserWindow, clipboard, shell } from 'electron'
import type { AppEvents, appCommands } from '../../shared/contract/app'
import type { Handlers } from '../../shared/contract/define'
import { appendToLog, logFileIn } from '../settings/log'
import { fileDialogs } from './file-dialogs'
import { raise } from './main-window'
import { createMenuBar } from './menu-bar'
import type { Portals } from './portals'

export interface AppParts {
  dataDir: string
  window: BrowserWindow
  portals: Portals
  /** Those that wait for a page. */
  notices: string[]
  emit<Name extends keyof AppEvents>(event: Name, payload: AppEvents[Name]): void
}

export function appHandlers({
  dataDir,
  window,
  portals,
  notices,
  emit,
}: AppParts): Handlers<typeof appCommands> {
  const focused = (): BrowserWindow => BrowserWindow.getFocusedWindow() ?? window
  const announcePick = (id: string): void =>
    emit('app.menuPicked', { id, window: [...portals].find(([, portal]) => portal.isFocused())?.[0] })
  const setMenus = createMenuBar(announcePick, () => {
    // Outside macOS, every window was given a bar.
    for (const portal of portals.values()) portal.removeMenu()
  })
  // The bar is there from the start, so that the page does not move when its menus arrive.
  setMenus([])

  return {
    'app.setMenus': ({ menus }) => setMenus(menus),
    ...fileDialogs(focused),
    'app.writeClipboard': ({ text }) => clipboard.writeText(text),
    'app.readClipboard': () => clipboard.readText(),
    'app.revealLog': () => shell.showItemInFolder(logFileIn(dataDir)),
    'app.log': ({ text }) => appendToLog(dataDir, text),
    'app.takeNotices': () => notices.splice(0),
    'app.about': () => ({
      version: app.getVersion(),
      electron: process.versions.electron,
      chromium: process.versions.chrome,
      node: process.versions.node,
      system: `${type()} ${release()} ${arch()}`,
      sandboxed: !app.commandLine.hasSwitch('no-sandbox'),
      dataDir,
      logFile: logFileIn(dataDir),
    }),
    'app.focusWindow'({ name }) {
      const wanted = name === undefined ? window : portals.get(name)
      if (wanted) raise(wanted)
    },
  }
}
