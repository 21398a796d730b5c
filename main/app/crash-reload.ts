import { app, type BrowserWindow, dialog } from 'electron'
import { maxReloadsPerMinute } from './limits'

/** Targets, pauses and chests live in main, so a reloaded page finds them as they were. */
export function reloadAfterCrash(window: BrowserWindow, notify: (message: string) => void): void {
  let crashes: number[] = []

  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (window.isDestroyed()) return
    crashes = [...crashes.filter((time) => Date.now() - time < 60_000), Date.now()]
    if (crashes.length > maxReloadsPerMinute && !(await confirmReload(window, reason))) return app.quit()
    notify(`The window stopped (${reason}) and was reloaded. Targets and chests are as they were.`)
    // Reloading inside this event takes the main process down too.
    setImmediate(() => window.isDestroyed() || window.webContents.reload())
  })
}

async function confirmReload(window: BrowserWindow, reason: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window keeps stopping (${reason}).`,
    detail: 'Targets and chests are safe. Quitting saves the chests and detaches from every target.',
    buttons: ['Reload', 'Quit'],
  })
  return response === 0
}
