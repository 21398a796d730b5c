import { dirname, resolve } from 'node:path'
import { type BrowserWindow, dialog } from 'electron'
import type { appCommands } from '../../shared/contract/app'
import type { Handlers } from '../../shared/contract/define'

const openProperties = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory'],
} as const

export function fileDialogs(
  parent: () => BrowserWindow,
): Pick<Handlers<typeof appCommands>, 'app.chooseOpen' | 'app.chooseSave'> {
  // From version 43, Electron starts every dialog in Downloads rather than where the last one ended.
  let lastFolder: string | undefined
  const startingAt = (wanted?: string) => {
    const defaultPath = lastFolder ? resolve(lastFolder, wanted ?? '') : wanted
    return defaultPath === undefined ? {} : { defaultPath }
  }

  return {
    async 'app.chooseOpen'({ pick, defaultPath, ...options }) {
      const { filePaths } = await dialog.showOpenDialog(parent(), {
        ...options,
        ...startingAt(defaultPath),
        properties: [...openProperties[pick]],
      })
      if (filePaths[0]) lastFolder = dirname(filePaths[0])
      return filePaths
    },
    async 'app.chooseSave'({ defaultPath, ...options }) {
      const { canceled, filePath } = await dialog.showSaveDialog(parent(), {
        ...options,
        ...startingAt(defaultPath),
        properties: ['showOverwriteConfirmation', 'createDirectory'],
      })
      if (canceled) return undefined
      lastFolder = dirname(filePath)
      return filePath
    },
  }
}
