import type { EntryView } from '../../shared/chests/records'
import { call } from '../bridge'
import type { EditorHandle } from '../editor/editor-handle'
import { insertIntoPlayground } from '../playground/playground'
import { activeTargetId, useTargets } from '../shell/targets'
import { notify } from '../ui/notices'
import { withProgress } from '../ui/progress'
import { treeExtensions } from './extensions'
import { checkCount } from './placing'
import { namedEntries } from './wording'

function tellNotes(notes: string[]): void {
  if (notes.length > 0) notify(notes.slice(0, 2).join(' '), { tone: 'accent' })
}

function idsToBring(entries: EntryView[]): string[] {
  checkCount(entries)
  return entries.map(({ id }) => id)
}

/** The target in which an editor's code runs; with no editor, the active one. */
export async function targetOf(editor: EditorHandle | undefined): Promise<string> {
  const context = await editor?.context()
  if (!context) return activeTargetId()
  return 'object' in context ? context.object.target : context.target
}

/** Into the editor if it can be written to, and else into the playground. */
export function insertCode(code: string, editor: EditorHandle | undefined): void {
  if (editor && !editor.readOnly) editor.insert(code)
  else insertIntoPlayground(code)
}

export async function pasteEntries(entries: EntryView[], editor: EditorHandle | undefined): Promise<void> {
  const codes = await call('chests.code', { entries: idsToBring(entries), target: await targetOf(editor) })
  insertCode(codes.join('\n'), editor)
}

export async function loadEntries(
  target: string,
  variables: { entry: string; name: string }[],
): Promise<void> {
  tellNotes((await withProgress('Loading…', () => call('chests.load', { target, variables }))).notes)
}

/** Loads them under the names that their keys suggest. */
export async function loadUnasked(entries: EntryView[]): Promise<void> {
  const target = await activeTargetId()
  const names = await call('chests.variableNames', { entries: idsToBring(entries), target })
  await loadEntries(
    target,
    entries.map(({ id }, index) => ({ entry: id, name: names[index] ?? '' })),
  )
}

function titleOf(target: string): string {
  return useTargets.getState().targets.find(({ id }) => id === target)?.title ?? 'the target'
}

export async function copyIntoTarget(entries: EntryView[], target: string): Promise<void> {
  const { notes } = await withProgress('Copying…', () =>
    call('chests.bring', { entries: idsToBring(entries), target }),
  )
  notify(`${titleOf(target)} now has a copy of ${namedEntries(entries)}. There, at() gives it.`)
  tellNotes(notes)
}

export async function compareEntries(left: EntryView, right: EntryView): Promise<void> {
  const identity = await call('chests.compare', { left: left.id, right: right.id })
  const compare = treeExtensions.find((extension) => extension.compare)?.compare
  if (compare) await compare(left, right, identity)
  else notify(identity.verdict)
}
