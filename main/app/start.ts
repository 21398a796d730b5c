import { join } from 'node:path'
import { app, nativeTheme, session } from 'electron'
import type { Problem, Settings } from '../../shared/contract/settings'
import { messageOf } from '../../shared/failure'
import { packageRoot } from '../launcher/package-root'
import type { Opening } from '../launcher/request'
import { appendToLog } from '../settings/log'
import { appHandlers } from './app-commands'
import { reloadAfterCrash } from './crash-reload'
import { type Answerers, answerCommands, sendEvent } from './ipc'
import { lockDownSession } from './lockdown'
import { createMainWindow, iconFile, raise, showInPlace } from './main-window'
import { openTarget } from './opening'
import { pageUrl, servePage, whenScriptIsServed } from './page'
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
  const log = (text: string): void => appendToLog(dataDir, text)
  await app.whenReady()
  lockDownSession(session.defaultSession)

  servePage(session.defaultSession)
  const window = createMainWindow()
  let startAnswering = (_: Answerers): void => {}
  answerCommands(
    window,
    new Promise((resolve) => {
      startAnswering = resolve
    }),
  )
  // The page compiles its script while the runtime, most of our code, is compiled here.
  await Promise.race([
    whenScriptIsServed(session.defaultSession),
    window.loadURL(pageUrl).catch((error) => log(`The window did not load: ${error}`)),
  ])
  const { createWorkbench } = await import('../workbench')
  const workbench = await createWorkbench({ dataDir, resourcesDir: join(packageRoot, 'resources') })

  const report = (problem: Problem): void =>
    void workbench.run('problems.report', problem).catch(() => log(problem.message))
  const place = await openPlaceFile(dataDir, report)
  closeBeforeQuitting(() => place.flush().then(() => workbench.close()), log)

  const portals = allowPortals(window)
  const emit = (event: string, payload: unknown): void => sendEvent(window, event, payload)
  const notices: string[] = []
  function notify(message: string): void {
    report({ message })
    notices.push(message)
    emit('app.noticeWaiting', undefined)
  }
  workbench.subscribe((event, payload) => {
    if (event === 'settings.changed') nativeTheme.themeSource = (payload as Settings).theme
    emit(event, payload)
  })
  reloadAfterCrash(window, notify)
  window.on('closed', () => app.quit())

  nativeTheme.themeSource = (await workbench.run('settings.get', {})).theme
  app.dock?.setIcon(iconFile)
  showInPlace(window, place)
  startAnswering({ workbench, handlers: appHandlers({ dataDir, window, portals, notices, emit }) })

  return {
    async open(opening) {
      if (window.isDestroyed()) return
      raise(window)
      if (opening) await openTarget(opening, workbench, window).catch((error) => notify(messageOf(error)))
    },
    report,
  }
}
