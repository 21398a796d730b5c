import { create } from 'zustand'
import { messageOf } from '../../../shared/failure'
import { call } from '../../bridge'
import { EditorDocument } from '../../editor/editor-document'
import type { IsAwaited } from '../../ui/attention'
import { debuggerViewLimits } from '../limits'

export type FileContent =
  | { state: 'loading' }
  | { state: 'failed'; message: string }
  | { state: 'loaded'; document: EditorDocument; notice?: string }

export interface OpenFile {
  file: string
  /** The target whose version of the file this is. */
  target: string | undefined
  content: FileContent
  lastUsed: number
}

interface OpenFiles {
  files: OpenFile[]
  active?: string
  /** The latest request to bring a line of the active file into view. */
  wanted?: { line?: number; column?: number; focusIf?: IsAwaited }
}

export const useOpenFiles = create<OpenFiles>(() => ({ files: [] }))

let uses = 0
const latestLoads = new Map<string, symbol>()

const find = (file: string | undefined) => useOpenFiles.getState().files.find((open) => open.file === file)

export const activeFile = (): OpenFile | undefined => find(useOpenFiles.getState().active)

function change(file: string, changes: Partial<OpenFile>): void {
  useOpenFiles.setState(({ files }) => ({
    files: files.map((open) => (open.file === file ? { ...open, ...changes } : open)),
  }))
}

/** After the editor has let go of its model. */
function discard(content: FileContent | undefined): void {
  if (content?.state === 'loaded') setTimeout(() => content.document.dispose(), 1000)
}

/** Reads a file again. The editor keeps its place when the text is the same. */
export async function load(file: string, target: string | undefined): Promise<void> {
  const ticket = Symbol(file)
  latestLoads.set(file, ticket)
  change(file, { target })
  const result = await call('debugger.source', { file, target }).catch(messageOf)
  const before = find(file)?.content
  if (latestLoads.get(file) !== ticket || !before) return
  if (typeof result === 'string') {
    // What an ended target showed is still worth reading.
    if (before.state !== 'loaded') change(file, { content: { state: 'failed', message: result } })
    return
  }
  const earlier = before.state === 'loaded' ? before.document : undefined
  const asShown = (text: string) => text.replace(/\r\n?/g, '\n')
  const isSame = earlier && asShown(earlier.text) === asShown(result.text)
  const document = isSame ? earlier : new EditorDocument(result.text)
  if (!isSame) {
    document.viewState = earlier?.viewState ?? null
    discard(before)
  }
  change(file, { content: { state: 'loaded', document, notice: result.notice } })
}

export function closeFile(file: string): void {
  discard(find(file)?.content)
  latestLoads.delete(file)
  useOpenFiles.setState(({ files, active }) => {
    const rest = files.filter((open) => open.file !== file)
    const latest = rest.toSorted((one, other) => other.lastUsed - one.lastUsed)[0]
    return { files: rest, active: active === file ? latest?.file : active, wanted: undefined }
  })
}

/** Adds a tab if need be, and makes it the active one. */
export function selectFile(file: string, wanted?: OpenFiles['wanted']): OpenFile | undefined {
  const known = find(file)
  const { files } = useOpenFiles.getState()
  const oldest = files.toSorted((one, other) => one.lastUsed - other.lastUsed)[0]
  if (!known && oldest && files.length >= debuggerViewLimits.sourceTabs) closeFile(oldest.file)
  const opened: OpenFile = {
    file,
    target: undefined,
    content: { state: 'loading' },
    ...known,
    lastUsed: ++uses,
  }
  useOpenFiles.setState((state) => ({
    files: known ? state.files.map((open) => (open === known ? opened : open)) : [...state.files, opened],
    active: file,
    wanted,
  }))
  return known
}
