import { keyFromCode } from '../../shared/chests/code'
import { clipboardId } from '../../shared/chests/records'
import { toFailure } from '../../shared/failure'
import { refOf } from '../../shared/values/value'
import { call } from '../bridge'
import type { EditorHandle } from '../editor/editor-handle'
import { usePlaygroundEditor } from '../playground/playground'
import { type Command, command } from '../shell/commands'
import type { Context } from '../shell/subjects'
import { notify } from '../ui/notices'
import { withProgress } from '../ui/progress'
import { newOwner, release } from '../values/owner'
import { entryMenu } from './entry-search'
import { askToLoad } from './load-dialog'
import { checkCount, type NamedValue, storeValues } from './placing'
import { askToStore } from './store-dialog'
import { insertCode, pasteEntries, targetOf } from './using'

async function evaluateChosen(editor: EditorHandle, owner: string): Promise<NamedValue> {
  const excerpt = await editor.chosen()
  if (!excerpt) throw new Error('Select the code whose value you want to keep.')
  const { code } = excerpt
  const context = await editor.context()
  editor.flash(excerpt)
  try {
    const value = await withProgress('Evaluating…', () =>
      call('playground.evaluate', { context, code, owner }),
    )
    return { value, name: keyFromCode(code) }
  } catch (error) {
    const { name, message, details } = toFailure(error)
    if (name === 'EvaluationError') editor.markError(excerpt, { ...details, message })
    throw error
  }
}

/** What is only shown is held weakly, and could be collected while a dialog is open. */
function holding(values: NamedValue[], owner: string): Promise<NamedValue[]> {
  checkCount(values)
  return Promise.all(
    values.map(async ({ value, name }) => ({
      name,
      value: await call('values.hold', { ref: refOf(value), owner }),
    })),
  )
}

/** With the focus on neither a value nor an editor, the main window's commands mean the playground. */
const editorOf = ({ editor, portal }: Context) =>
  editor ?? (portal ? undefined : usePlaygroundEditor.getState().editor)

/** Runs on the selected values, or on what the selected code gives. Both stay alive until it is done. */
function onChosen(use: (values: NamedValue[]) => Promise<void>) {
  return {
    menus: ['Chests', 'value', 'editor'],
    group: 3,
    enabled: (context: Context) => context.value !== undefined || editorOf(context) !== undefined,
    async run(context: Context) {
      const owner = newOwner('dialog')
      const editor = editorOf(context)
      try {
        if (context.value)
          await use(await holding(context.values?.length ? context.values : [context.value], owner))
        else if (editor) await use([await evaluateChosen(editor, owner)])
      } finally {
        release(owner)
      }
    },
  }
}

const inEditors = { menus: ['Chests', 'editor'], group: 3 }

export const valueCommands: Command[] = [
  command({
    ...onChosen(askToStore),
    id: 'chests.store',
    title: 'Store in chest…',
    icon: 'archive',
    keys: ['Mod+S'],
    // An entry has Move to and Copy to.
    when: ({ chestEntry }) => !chestEntry,
  }),
  command({
    ...inEditors,
    id: 'chests.load',
    title: 'Load from chest…',
    icon: 'symbol-variable',
    run: async ({ editor }) => askToLoad(await targetOf(editor)),
  }),
  command({
    ...inEditors,
    id: 'chests.paste',
    title: 'Paste from chest',
    keys: ['Mod+Shift+V'],
    items: ({ editor }) => entryMenu((entry) => pasteEntries([entry], editor)),
  }),
  command({
    ...onChosen(async (values) => {
      await storeValues(values.slice(-1), { chest: clipboardId })
      notify('Copied. Chest.clipboard.last reads it, for as long as something else keeps it alive.')
    }),
    id: 'chests.copyObject',
    title: 'Copy object to the clipboard chest',
    icon: 'clippy',
  }),
  command({
    ...inEditors,
    id: 'chests.pasteObject',
    title: 'Paste the last object copied',
    async run({ editor }) {
      const { total } = await call('chests.entries', { chest: clipboardId, offset: 0, count: 0 })
      if (total === 0) throw new Error('The clipboard chest is empty. Copy an object to it first.')
      insertCode('Chest.clipboard.last', editor)
    },
  }),
]
