import { call } from '../bridge'
import type { EditorHandle } from '../editor/editor-handle'
import { type Command, command } from '../shell/commands'
import { showPanel } from '../shell/panels'
import type { Context } from '../shell/subjects'
import { askText } from '../ui/dialog'
import { notify } from '../ui/notices'
import { useBindings } from './bindings'
import { mainResults, usePlaygroundEditor } from './playground'
import type { Results } from './results'
import { runAndInspect, runExcerpt } from './run'
import { addTab, closeTab, renameTab, reopenTab, usePlaygroundTabs } from './tabs'

/** With the focus in no editor, the main window's run commands mean the playground. */
const editorOf = ({ editor, portal }: Context) =>
  editor ?? (portal ? undefined : usePlaygroundEditor.getState().editor)

function running(run: (editor: EditorHandle, results: Results) => unknown) {
  return {
    menus: ['Run', 'editor'],
    group: 1,
    when: (context: Context) => editorOf(context) !== undefined,
    run(context: Context) {
      const { results = mainResults } = context
      const editor = editorOf(context)
      if (results === mainResults) showPanel('results')
      return editor && run(editor, results)
    },
  }
}

const runCommands = [
  command({
    ...running(async (editor, results) => runExcerpt(editor, await editor.chosen(), results)),
    id: 'playground.run',
    title: 'Run selection or statement',
    icon: 'play',
    keys: ['Mod+Enter'],
  }),
  command({
    ...running((editor, results) => runExcerpt(editor, editor.all(), results)),
    id: 'playground.runAll',
    title: 'Run all',
    icon: 'run-all',
    keys: ['Mod+Shift+Enter'],
    when: (context) => editorOf(context)?.readOnly === false,
  }),
  command({
    ...running(runAndInspect),
    id: 'playground.inspect',
    title: 'Run and inspect',
    icon: 'inspect',
    keys: ['Mod+I'],
    // On a value, the key is the inspector's.
    when: (context) => !context.value && editorOf(context) !== undefined,
  }),
]

const tabOf = ({ playgroundTab }: Context) => playgroundTab ?? usePlaygroundTabs.getState().activeId
const forTabs = { menus: ['Run', 'playgroundTab'], group: 5 }

const tabCommands = [
  command({
    ...forTabs,
    id: 'playground.newTab',
    title: 'New playground',
    icon: 'add',
    keys: ['Mod+T'],
    when: ({ portal }) => !portal,
    run() {
      addTab()
      showPanel('playground', { focus: true })
    },
  }),
  command({
    ...forTabs,
    id: 'playground.renameTab',
    title: 'Rename playground…',
    run(context) {
      const id = tabOf(context)
      const initial = usePlaygroundTabs.getState().tabs.find((tab) => tab.id === id)?.name
      const commit = (name: string) => renameTab(id, name)
      return askText({ title: 'Rename playground', label: 'Name', action: 'Rename', initial, commit })
    },
  }),
  command({
    ...forTabs,
    id: 'playground.closeTab',
    title: 'Close playground',
    enabled: () => usePlaygroundTabs.getState().tabs.length > 1,
    run(context) {
      if (closeTab(tabOf(context)))
        notify('Playground closed.', { action: { label: 'Reopen', run: reopenTab } })
    },
  }),
  command({
    ...forTabs,
    id: 'playground.reopenTab',
    title: 'Reopen closed playground',
    keys: ['Mod+Shift+T'],
    enabled: () => usePlaygroundTabs.getState().closed.length > 0,
    run: reopenTab,
  }),
]

function unbind(bindings: { name: string; value: { target: string } }[]): Promise<void> | undefined {
  const target = bindings[0]?.value.target
  return target ? call('playground.unbind', { target, names: bindings.map(({ name }) => name) }) : undefined
}

const declared = () => useBindings.getState().bindings.filter(({ fromChest }) => !fromChest)

const listCommands = [
  command({
    id: 'playground.copyCode',
    title: 'Copy the code that ran',
    menus: ['result'],
    group: 7,
    needs: ['result'],
    run: ({ result }) => call('app.writeClipboard', { text: result.code }),
  }),
  command({
    id: 'playground.copyError',
    title: 'Copy the error message',
    menus: ['result'],
    group: 7,
    needs: ['result'],
    when: ({ result }) => result.status.state === 'threw',
    run: ({ result: { status } }) =>
      status.state === 'threw' && call('app.writeClipboard', { text: status.message }),
  }),
  command({
    id: 'playground.removeResult',
    title: 'Remove result',
    keys: ['Delete'],
    menus: ['result'],
    group: 9,
    needs: ['results', 'result'],
    run: ({ results, result }) => results.remove([result.owner]),
  }),
  command({
    id: 'playground.clearResults',
    title: 'Clear results',
    icon: 'clear-all',
    keys: ['Mod+L'],
    menus: ['Run', 'result'],
    group: 9,
    run: ({ results = mainResults }) => results.clear(),
  }),
  command({
    id: 'playground.unbind',
    title: 'Remove binding',
    keys: ['Delete'],
    menus: ['playgroundBinding'],
    group: 9,
    needs: ['playgroundBinding', 'nodes'],
    run: ({ nodes }) => unbind(nodes.flatMap((node) => node.subjects?.playgroundBinding ?? [])),
  }),
  command({
    id: 'playground.unbindAll',
    title: 'Remove all bindings',
    menus: ['Run', 'playgroundBinding'],
    group: 9,
    enabled: () => declared().length > 0,
    run: () => unbind(declared()),
  }),
]

export const playgroundCommands: Command[] = [...runCommands, ...tabCommands, ...listCommands]
