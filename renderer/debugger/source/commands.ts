import type { SourceEntry } from '../../../shared/contract/debugger'
import { baseName } from '../../../shared/debugger/source-files'
import { call } from '../../bridge'
import { type Command, command } from '../../shell/commands'
import { bestMatches } from '../../ui/match'
import { type Choice, pick } from '../../ui/picker'
import { changeOptions, useDebugger } from '../store'
import { activeFile, closeFile } from './open-files'
import { openFile, revealPlace } from './reveal'
import { liveSourceList } from './source-list'

declare module '../../shell/subjects' {
  interface Subjects {
    /** The file that the source editor shows. */
    sourceFile: string
  }
}

type FileChoice = Choice & { file?: string }

const addFolderChoice: FileChoice = { label: 'Add a project folder…', icon: 'new-folder' }

function choiceOf({ file, label, loaded, library }: SourceEntry): FileChoice {
  const name = baseName(label)
  return {
    file,
    label: name,
    detail: label.slice(0, -name.length),
    icon: library ? 'library' : 'file-code',
    keys: loaded ? 'loaded' : undefined,
  }
}

async function addFolder(): Promise<void> {
  const [folder] = await call('app.chooseOpen', { title: 'Add a project folder', pick: 'folder' })
  if (folder === undefined) return
  const others = useDebugger.getState().options.folders.filter((known) => known !== folder)
  await changeOptions({ folders: [folder, ...others].slice(0, 20) })
  await openSource()
}

async function openSource(): Promise<void> {
  const { entries, subscribe } = liveSourceList()
  let line: number | undefined
  const chosen = await pick<FileChoice>({
    label: 'Open a source file, or file:line',
    subscribe,
    async items(query) {
      const [, name = '', digits] = /^(.*?)(?::(\d{0,8}))?$/.exec(query.trim()) ?? []
      line = Number(digits) || undefined
      const choices = (await entries()).map(choiceOf)
      return [...bestMatches(choices, name, ({ icon }) => icon === 'library'), addFolderChoice]
    },
  })
  if (!chosen) return
  if (chosen.file === undefined) await addFolder()
  else if (line === undefined) await openFile(chosen.file, { focus: true })
  else await revealPlace({ file: chosen.file, line })
}

export const sourceCommands: Command[] = [
  command({
    id: 'debugger.openSource',
    title: 'Open a source file…',
    icon: 'go-to-file',
    keys: ['Mod+P'],
    menus: ['File'],
    group: 2,
    run: openSource,
  }),
  command({
    id: 'debugger.addFolder',
    title: 'Add a project folder…',
    menus: ['File'],
    group: 2,
    run: addFolder,
  }),
  command({
    id: 'debugger.removeFolder',
    title: 'Remove a project folder',
    enabled: () => useDebugger.getState().options.folders.length > 0,
    items() {
      const { folders } = useDebugger.getState().options
      return folders.map((folder) => ({
        label: folder,
        run: () => changeOptions({ folders: folders.filter((other) => other !== folder) }),
      }))
    },
  }),
  command({
    id: 'debugger.closeSource',
    title: 'Close the source file',
    menus: ['File'],
    group: 2,
    enabled: () => activeFile() !== undefined,
    run: () => closeFile(activeFile()?.file ?? ''),
  }),
]
