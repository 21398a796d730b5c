import { realpath } from 'node:fs/promises'
import type { SourceEntry } from '../../../shared/contract/debugger'
import { baseName } from '../../../shared/debugger/source-files'
import { isInside, isLibrary, isPath } from './paths'
import { projectFiles } from './project-files'
import type { Script } from './script'

/** An edited method is in no file, so this is the way to a breakpoint in it. */
export function editedEntry({ file }: Script): SourceEntry {
  return { file, label: baseName(file), loaded: true, library: false }
}

/** What "Open source file" offers: loaded files first, then the projects' others, then libraries. */
export async function listSources(loaded: string[], folders: string[]): Promise<SourceEntry[]> {
  // Node names a script by its real path. A folder that is gone has no files.
  const found = await Promise.all(
    folders.filter(isPath).map((folder) => realpath(folder).catch(() => folder)),
  )
  const roots = [...new Set(found)]
  const entryOf = (file: string, isLoaded: boolean): SourceEntry => {
    const root = roots.find((folder) => isInside(folder, file))
    const label = root === undefined ? file : file.slice(root.length).replace(/^[\\/]/, '')
    return { file, label, loaded: isLoaded, library: isLibrary(file, root ?? process.cwd()) }
  }

  const running = new Set(loaded.filter((file) => isPath(file) || file.startsWith('node:')))
  const onDisk = new Set((await Promise.all(roots.map(projectFiles))).flat())
  return [
    ...[...running].map((file) => entryOf(file, true)),
    ...[...onDisk].filter((file) => !running.has(file)).map((file) => entryOf(file, false)),
  ].sort((one, other) => Number(one.library) - Number(other.library))
}
