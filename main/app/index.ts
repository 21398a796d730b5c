import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { app, Menu } from 'electron'
import { messageOf } from '../../shared/failure'
import { type AppRequest, takeRequest } from '../launcher/request'
import { defaultDataDir } from '../settings/data-folder'
import { appendToLog } from '../settings/log'
import { lockDownApp } from './lockdown'
import { declarePageScheme } from './page'
import { type RunningApp, startApp } from './start'

const request: AppRequest = takeRequest(process.env) ?? { dataDir: defaultDataDir() }
const { dataDir } = request

function failToStart(error: unknown): void {
  console.error(`Chest Workbench could not start on the data folder ${dataDir}: ${messageOf(error)}`)
  app.exit(1)
}

/** The lock is kept in Chromium's folder, so there is one app for each data folder. */
function becomeTheOnlyInstance(): boolean {
  const chromiumDir = join(dataDir, 'chromium')
  mkdirSync(chromiumDir, { recursive: true, mode: 0o700 })
  app.setPath('userData', chromiumDir)
  return app.requestSingleInstanceLock(request)
}

function run(): void {
  let running: RunningApp | undefined
  // Staying up matters more than a clean slate: the person's targets may be paused, and their chests unsaved.
  const survive = (error: unknown): void => {
    appendToLog(dataDir, `Unexpected error in main: ${inspect(error)}`)
    running?.report({ message: `Something went wrong inside the workbench: ${messageOf(error)}` })
  }
  process.on('uncaughtException', survive).on('unhandledRejection', survive)
  appendToLog(
    dataDir,
    `Chest Workbench ${app.getVersion()} started on Electron ${process.versions.electron}.`,
  )

  const started = startApp(dataDir).then((result) => {
    running = result
    void running.open(request.open)
  }, failToStart)
  app.on('second-instance', async (_event, _argv, _cwd, handedOver) => {
    await started
    await running?.open((handedOver as AppRequest | null)?.open)
  })
}

// Not awaited: Electron holds back `ready` until this module has finished.
try {
  declarePageScheme()
  lockDownApp()
  Menu.setApplicationMenu(null)
  if (becomeTheOnlyInstance()) run()
  else {
    console.error(`Chest Workbench is already open${request.open ? ', and was handed the target' : ''}.`)
    app.exit(0)
  }
} catch (error) {
  failToStart(error)
}
