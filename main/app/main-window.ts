import { join } from 'node:path'
import { BrowserWindow, type BrowserWindowConstructorOptions, nativeTheme } from 'electron'
import { packageRoot } from '../launcher/package-root'
import { minWindowSize } from './limits'
import { devServer } from './page'
import { type PlaceFile, rememberPlace, startingBounds } from './window-place'

export const iconFile = join(packageRoot, 'resources', 'icon.png')

/** What every window of ours has. The colour shows until its page has drawn. */
export function windowOptions(): BrowserWindowConstructorOptions {
  return {
    icon: iconFile,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#17181d' : '#ffffff',
    webPreferences: {
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      devTools: devServer !== undefined,
      // This page also draws the inspector windows, which must stay live while it is covered or minimised.
      backgroundThrottling: false,
    },
  }
}

export function createMainWindow(place: PlaceFile): BrowserWindow {
  const options = windowOptions()
  const window = new BrowserWindow({
    ...options,
    ...startingBounds(place),
    minWidth: minWindowSize.width,
    minHeight: minWindowSize.height,
    title: 'Chest Workbench',
    webPreferences: { ...options.webPreferences, preload: join(packageRoot, 'out', 'preload', 'index.cjs') },
  })
  if (place.current().maximized) window.maximize()
  rememberPlace(window, place)
  return window
}

export function raise(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore()
  window.show()
  window.focus()
}
