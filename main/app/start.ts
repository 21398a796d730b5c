import { join } from 'node:path'
import { app, nativeTheme, session } from 'electron'
import type { Problem, Settings } from '../../shared/contract/settings'
import { messageOf } from '../../shared/failure'
import { packageRoot } from '../launcher/package-root'
import type { Opening } from '../launcher/request'
import { appendToLog } from '../settings/log'
import { createWorkbench } from '../workbench'
import { appHandlers } from './app-commands'
import { reloadAfterCrash } from './crash-reload'
import { answerCommands, sendEvent } from './ipc'
import { lockDownSession } from './lockdown'
import { createMainWindow, iconFile, raise } from './main-window'
import { openTarget } from './opening'
import { pageUrl, servePage } from './page'
import { allowPortals } from './portals'
import { closeBeforeQuitting } from './quitting'
import { openPlaceFile } from './window-place'

export interface RunningApp {
  /** Raises the window, and opens the target if one is named. */
  open(opening?: Opening): Promise<void>
  report(problem: Problem): void
}

/** Puts the workbench and its window together. */
export async function startApp(dataDir: string): Promise<RunningApp> {
  const [workbench] = await Promise.all([
    createWorkbench({ dataDir, resourcesDir: join(packageRoot, 'resources') }),
    app.whenReady(),
  ])
  const report = (problem: Problem): void =>
    void workbench.run('problems.report', problem).catch(() => appendToLog(dataDir, problem.message))
  const place = await openPlaceFile(dataDir, report)
  closeBeforeQuitting(
    () => place.flush().then(() => workbench.close()),
    (text) => appendToLog(dataDir, text),
  )

  lockDownSession(session.defaultSession)
  servePage(session.defaultSession)
  nativeTheme.themeSource = (await workbench.run('settings.get', {})).theme
  app.dock?.setIcon(iconFile)

  const window = createMainWindow(place)
  const portals = allowPortals(window)
  const emit = (event: string, payload: unknown): void => sendEvent(window, event, payload)
  const notices: string[] = []
  function notify(message: string): void {
    report({ message })
    notices.push(message)
    emit('app.noticeWaiting', undefined)
  }
  answerCommands(window, workbench, appHandlers({ dataDir, window, portals, notices, emit }))
  workbench.subscribe((event, payload) => {
    if (event === 'settings.changed') nativeTheme.themeSource = (payload as Settings).theme
    emit(event, payload)
  })
  reloadAfterCrash(window, notify)
  window.on('closed', () => app.quit())
  window.loadURL(pageUrl).catch((error) => appendToLog(dataDir, `The window did not load: ${error}`))

  return {
    async open(opening) {
      if (window.isDestroyed()) return
      raise(window)
      if (opening) await openTarget(opening, workbench, window).catch((error) => notify(messageOf(error)))
    },
    report,
  }
}
