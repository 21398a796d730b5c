import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { isSourceFile } from '../../../shared/debugger/source-files'
import { debuggerLimits } from '../limits'

/** The source files under a folder, the nearest first, without packages, hidden folders and links. */
export async function projectFiles(root: string): Promise<string[]> {
  const files: string[] = []
  const folders = [root]
  for (const folder of folders) {
    // A folder that cannot be read has no files to offer.
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => [])
    for (const entry of entries) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
      if (entry.isDirectory() && folders.length < debuggerLimits.projectFolders) {
        folders.push(join(folder, entry.name))
      } else if (entry.isFile() && isSourceFile(entry.name) && !/\.d\.[cm]?ts$/.test(entry.name)) {
        if (files.push(join(folder, entry.name)) === debuggerLimits.projectFiles) return files
      }
    }
  }
  return files
}
