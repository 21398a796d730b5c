import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { type Bridge, commandChannel, eventChannel } from '../shared/contract/bridge'

const bridge: Bridge<File> = {
  platform: process.platform,
  call: (name, input) => ipcRenderer.invoke(commandChannel, name, input),
  listen(listener) {
    // Electron's own event stays here: it would hand the page all of ipcRenderer.
    ipcRenderer.on(eventChannel, (_ipcEvent, event: string, payload: unknown) => listener(event, payload))
  },
  pathOf: (file) => webUtils.getPathForFile(file),
}

contextBridge.exposeInMainWorld('workbench', bridge)
