import type { Source } from '../../../shared/contract/debugger'
import { WorkbenchError } from '../../../shared/failure'
import type { EditableFile } from '../api'
import { debuggerLimits } from '../limits'
import { readSourceFile } from './disk'
import { isLibrary } from './paths'
import type { Script } from './script'
import type { Scripts } from './scripts'
import type { TargetFiles } from './target-files'
import { isSameText, isStrippedFrom } from './text'

const changedNotice = 'The file on disk has changed. This is the version that the program runs.'

function isAsLoaded(onDisk: string, loaded: string): boolean {
  return isSameText(onDisk, loaded) || isStrippedFrom(loaded, onDisk)
}

async function textIn(
  script: Script,
  file: string,
  files: TargetFiles,
): Promise<Omit<Source, 'file' | 'library'> | undefined> {
  const remote = files.toRemote(file)
  const original = script.map?.sources.find(({ name }) => name === remote)
  const loaded = original ? await script.originalText(original) : await script.text()
  if (loaded === undefined) return undefined
  if (loaded.length > debuggerLimits.sourceBytes) {
    throw new WorkbenchError('SourceTooLargeError', `${file} is too large to open.`)
  }
  const onDisk = await readSourceFile(file)
  const withTypes =
    onDisk ?? (/\.[cm]?ts$/.test(file) && !original ? await files.readRemote(remote) : undefined)
  if (withTypes !== undefined && isAsLoaded(withTypes, loaded))
    return { text: withTypes, notice: script.notice }
  return { text: loaded, notice: script.notice ?? (onDisk === undefined ? undefined : changedNotice) }
}

/** A file as the target has it; `undefined` when the target has not loaded it. */
export async function loadedSource(
  file: string,
  scripts: Scripts,
  files: TargetFiles,
): Promise<Source | undefined> {
  const script = (await scripts.holding(file)).at(-1)
  const found = script && (await textIn(script, file, files))
  return found && { ...found, file, library: isLibrary(file, files.project) }
}

export async function sourceOnDisk(file: string): Promise<Source> {
  const text = await readSourceFile(file)
  if (text === undefined) {
    throw new WorkbenchError(
      'SourceNotFoundError',
      `${file} is not a source file on this disk, and no target has loaded it.`,
    )
  }
  return { file, text, library: isLibrary(file, process.cwd()) }
}

export async function editableFile(script: Script): Promise<EditableFile> {
  if (script.namesMap) return { refusal: 'Its file is generated: the change belongs in the original source.' }
  const path = script.file
  const text = script.isItsFile ? await readSourceFile(path) : undefined
  if (text === undefined) return { refusal: 'Its file is not on this disk.' }
  const loaded = await script.text()
  if (isSameText(text, loaded)) return { path, text }
  return {
    refusal: isStrippedFrom(loaded, text)
      ? 'Node removed the types from its file, and writing the method back would lose them.'
      : 'Its file has changed since the program loaded it.',
  }
}
