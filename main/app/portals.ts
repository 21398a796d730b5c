import type { BrowserWindow, HandlerDetails } from 'electron'
import { windowOptions } from './main-window'

/** The open portal windows, by the name that `window.open` gave each. */
export type Portals = ReadonlyMap<string, BrowserWindow>

/** Lets the main window open blank, named windows that it fills itself. They close when its page goes. */
export function allowPortals(main: BrowserWindow): Portals {
  const portals = new Map<string, BrowserWindow>()
  const { webContents } = main

  webContents.setWindowOpenHandler((details) => {
    if (!isPortal(details)) return { action: 'deny' }
    const options = { ...windowOptions(), minWidth: 280, minHeight: 200, autoHideMenuBar: true }
    return { action: 'allow', overrideBrowserWindowOptions: options }
  })

  webContents.on('did-create-window', (portal, { frameName }) => {
    portal.removeMenu()
    portals.set(frameName, portal)
    portal.on('closed', () => {
      if (portals.get(frameName) === portal) portals.delete(frameName)
    })
  })

  const closeAll = (): void => {
    for (const portal of [...portals.values()]) portal.destroy()
  }
  webContents.on('render-process-gone', closeAll).on('did-navigate', closeAll)
  return portals
}

function isPortal({ url, frameName, features }: HandlerDetails): boolean {
  // Electron turns features into window options, such as `kiosk`, so only a size and a place may pass.
  const isPlacement = (feature: string): boolean =>
    /^((width|height|left|top)=-?[\d.]+|popup(=\w+)?|)$/.test(feature.trim())
  const isNamed = frameName !== '' && frameName !== '_blank'
  return url === 'about:blank' && isNamed && features.split(',').every(isPlacement)
}
