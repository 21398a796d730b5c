import { join } from 'node:path'
import { app, BrowserWindow, type BrowserWindowConstructorOptions, nativeTheme } from 'electron'
import { packageRoot } from '../launcher/package-root'
import { minWindowSize } from './limits'
import { devServer } from './page'
import { type PlaceFile, rememberPlace, startingBounds } from './window-place'

export const iconFile = join(packageRoot, 'resources', 'icon.png')

/** It shows until a window's page has drawn. */
const backgroundColor = (): string => (nativeTheme.shouldUseDarkColors ? '#17181d' : '#ffffff')

/**
 * Root has no sandbox to give. From version 45, Electron cuts a new window off from its opener when it asks
 * for a sandbox that the opener's process lacks, and the page could then not fill an inspector window.
 */
function asksForSandbox(): boolean {
  return !app.commandLine.hasSwitch('no-sandbox') || Number.parseInt(process.versions.electron, 10) < 45
}

/** What every window of ours has. */
export function windowOptions(): BrowserWindowConstructorOptions {
  return {
    icon: iconFile,
    backgroundColor: backgroundColor(),
    webPreferences: {
      sandbox: asksForSandbox(),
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

/** Hidden, until its theme and its place are known. */
export function createMainWindow(): BrowserWindow {
  const options = windowOptions()
  return new BrowserWindow({
    ...options,
    show: false,
    minWidth: minWindowSize.width,
    minHeight: minWindowSize.height,
    title: 'Chest Workbench',
    webPreferences: { ...options.webPreferences, preload: join(packageRoot, 'out', 'preload', 'index.cjs') },
  })
}

export function showInPlace(window: BrowserWindow, place: PlaceFile): void {
  window.setBackgroundColor(backgroundColor())
  window.setBounds(startingBounds(place))
  if (place.current().maximized) window.maximize()
  window.show()
  rememberPlace(window, place)
}

export function raise(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore()
  window.show()
  window.focus()
}
