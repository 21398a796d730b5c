import { WorkbenchError } from '../../../shared/failure'
import { previewText } from '../../../shared/values/value'
import { call } from '../../bridge'
import { type Command, command } from '../../shell/commands'
import { showPanel } from '../../shell/panels'
import type { Subjects } from '../../shell/subjects'
import { askText } from '../../ui/dialog'
import { notify } from '../../ui/notices'
import { newOwner, release } from '../../values/owner'
import { changeOptions, useDebugger } from '../store'
import { listingOf } from './listings'

/** Puts a watch in place of another, or at the end. Blank code removes it. */
async function setWatch(code: string, replaced?: string): Promise<void> {
  const { watches } = useDebugger.getState().options
  const edited =
    replaced === undefined ? [...watches, code] : watches.map((one) => (one === replaced ? code : one))
  await changeOptions({ watches: [...new Set(edited.map((one) => one.trim()))].filter(Boolean) })
  showPanel('variables')
}

async function assign({ name, scope, pause }: Subjects['variable'], code: string): Promise<void> {
  for (let inner = 0; inner < scope; inner++) {
    const { page } = await listingOf(pause, inner, useDebugger.getState().revision)
    if (page.rows.some((row) => row.name === name)) {
      throw new WorkbenchError(
        'HiddenVariableError',
        `An inner scope has its own ${name}, which hides this one.`,
      )
    }
  }
  const owner = newOwner('variables')
  const context = { target: pause.target, frame: pause.selected }
  const result = await call('playground.run', { context, code: `${name} = (${code}\n)`, owner }).finally(() =>
    release(owner),
  )
  if (result.state === 'threw') throw new WorkbenchError('EvaluationError', result.message)
  if (result.state === 'returned') for (const note of result.notes) notify(note, { tone: 'accent' })
}

export const variableCommands: Command[] = [
  command({
    id: 'debugger.addWatch',
    title: 'Add a watch expression…',
    icon: 'add',
    menus: ['Debug', 'watch'],
    group: 6,
    run: () =>
      askText({
        title: 'Add a watch expression',
        action: 'Add',
        label: 'Expression',
        hint: 'It is evaluated at each pause.',
        commit: setWatch,
      }),
  }),
  command({
    id: 'debugger.watchSelection',
    title: 'Watch this',
    needs: ['editor', 'sourceFile'],
    menus: ['editor'],
    group: 1,
    run: async ({ editor }) => setWatch((await editor.chosen())?.code ?? ''),
  }),
  command({
    id: 'debugger.editWatch',
    title: 'Edit watch',
    keys: ['F2'],
    needs: ['watch', 'tree'],
    menus: ['watch'],
    run: ({ watch, tree }) =>
      tree.edit({ label: 'Watch expression', initial: watch, commit: (code) => setWatch(code, watch) }),
  }),
  command({
    id: 'debugger.removeWatch',
    title: 'Remove watch',
    keys: ['Delete'],
    needs: ['watch'],
    menus: ['watch'],
    group: 9,
    run: ({ watch }) => setWatch('', watch),
  }),
  command({
    id: 'debugger.setVariable',
    title: 'Set value',
    keys: ['F2'],
    needs: ['variable', 'tree', 'value'],
    menus: ['variable'],
    run({ variable, tree, value: { value } }) {
      // A preview that was cut short is not the value, so the field then starts with the variable's own name.
      const isExact = value.identity === undefined && value.kind !== 'symbol' && !value.expandable
      const initial = isExact ? previewText(value.preview) : variable.name
      tree.edit({
        part: 'value',
        label: `New value of ${variable.name}`,
        initial,
        commit: (code) => assign(variable, code),
      })
    },
  }),
]
