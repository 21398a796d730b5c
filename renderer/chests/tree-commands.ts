import { quoted } from '../../shared/chests/errors'
import { isBuiltIn } from '../../shared/chests/records'
import { call } from '../bridge'
import { type Command, command } from '../shell/commands'
import { showPanel } from '../shell/panels'
import { notify } from '../ui/notices'
import { withProgress } from '../ui/progress'
import { readEntriesAgain, selectedChests, selectedEntries, useChests } from './chest-store'
import { treeOwner } from './entry-values'
import { createChest, editKey, editName } from './placing'
import { counted, namedEntries } from './wording'

const undoAction = { label: 'Undo', run: () => call('chests.undo') }
const everywhere = ['Chests', 'chestTree']

async function removeSelection(): Promise<void> {
  const chests = selectedChests()
  const entries = selectedEntries().filter(
    (entry) => !chests.some(({ id }) => id === entry.chest && !isBuiltIn(id)),
  )
  const doomed = chests.filter(({ id }) => !isBuiltIn(id))
  await call('chests.remove', { entries: entries.map(({ id }) => id), chests: doomed.map(({ id }) => id) })
  const names = [
    ...(doomed.length === 0
      ? []
      : [doomed.length === 1 ? `chest ${quoted(doomed[0]?.name ?? '')}` : counted(doomed.length, 'chest')]),
    ...(entries.length === 0 ? [] : [namedEntries(entries)]),
  ]
  notify(`Removed ${names.join(' and ')}.`, { action: undoAction })
}

async function collectGarbage(): Promise<void> {
  // The tree itself holds what its getters gave, and the hidden parts of what was expanded.
  await call('values.release', { owner: treeOwner })
  const { collected, alive, notes } = await withProgress('Collecting garbage…', () =>
    call('chests.collectGarbage'),
  )
  readEntriesAgain()
  if (collected + alive === 0)
    notify('No weak chest holds an object. Store one there to see whether it leaks.')
  else if (notes.length > 0) notify(notes.join(' '), { tone: 'accent' })
  else
    notify(
      `${counted(collected, 'object')} collected, ${alive === 0 ? 'none' : alive.toLocaleString('en')} still referenced.`,
    )
}

/** One command for the menus, and one for the key, which belongs to editors anywhere but in the tree. */
function historyCommands(verb: 'undo' | 'redo', title: string, keys: string[]): Command[] {
  const step = () => useChests.getState().outline[verb]
  const run = () => call(`chests.${verb}`)
  return [
    command({
      id: `chests.${verb}`,
      title: `${title} in chests`,
      titleFor: () => (step() ? `${title}: ${step()}` : `${title} in chests`),
      icon: verb === 'undo' ? 'discard' : 'redo',
      menus: everywhere,
      group: 5,
      enabled: () => step() !== undefined,
      run,
    }),
    command({ id: `chests.${verb}ByKey`, title, keys, needs: ['chestTree'], palette: false, run }),
  ]
}

export const treeCommands: Command[] = [
  command({
    id: 'chests.create',
    title: 'New chest',
    icon: 'add',
    menus: everywhere,
    group: 1,
    run: () => createChest(false),
  }),
  command({
    id: 'chests.createWeak',
    title: 'New weak chest',
    menus: everywhere,
    group: 1,
    run: () => createChest(true),
  }),
  command({
    id: 'chests.filter',
    title: 'Filter chests',
    icon: 'filter',
    keys: ['Mod+Shift+E'],
    menus: ['Chests'],
    group: 2,
    when: ({ portal }) => !portal,
    run() {
      showPanel('chests', { focus: true })
      document.querySelector<HTMLInputElement>('.chest-filter')?.select()
    },
  }),
  ...historyCommands('undo', 'Undo', ['Mod+Z']),
  ...historyCommands('redo', 'Redo', ['Mod+Shift+Z', 'Mod+Y']),
  command({
    id: 'chests.forgetHistory',
    title: 'Clear the undo history of chests',
    menus: everywhere,
    group: 5,
    enabled: () => (useChests.getState().outline.undo ?? useChests.getState().outline.redo) !== undefined,
    run: () => call('chests.forgetHistory'),
  }),
  command({
    id: 'chests.collectGarbage',
    title: 'Collect garbage',
    icon: 'flame',
    menus: [...everywhere, 'chest'],
    group: 8,
    when: ({ chest }) => chest?.weak !== false,
    run: collectGarbage,
  }),
  command({
    id: 'chests.rename',
    title: 'Rename chest',
    icon: 'edit',
    keys: ['F2'],
    menus: ['chest'],
    needs: ['chestTree', 'chest'],
    run: ({ chest }) => editName(chest),
  }),
  command({
    id: 'chests.renameEntry',
    title: 'Rename entry',
    icon: 'edit',
    keys: ['F2'],
    menus: ['chestEntry'],
    needs: ['chestTree', 'chestEntry'],
    run: ({ chestEntry }) => editKey(chestEntry),
  }),
  command({
    id: 'chests.empty',
    title: 'Empty chest',
    icon: 'clear-all',
    menus: ['chest'],
    group: 9,
    needs: ['chest'],
    enabled: ({ chest }) => chest.size > 0,
    async run({ chest }) {
      await call('chests.empty', { chest: chest.id })
      notify(`Emptied ${quoted(chest.name)}.`, { action: undoAction })
    },
  }),
  command({
    id: 'chests.delete',
    title: 'Delete chest',
    icon: 'trash',
    keys: ['Delete'],
    menus: ['chest'],
    group: 9,
    needs: ['chestTree', 'chest'],
    enabled: ({ chest }) => !isBuiltIn(chest.id),
    run: removeSelection,
  }),
  command({
    id: 'chests.remove',
    title: 'Remove from chest',
    icon: 'trash',
    keys: ['Delete'],
    menus: ['chestEntry'],
    group: 9,
    needs: ['chestTree', 'chestEntry'],
    run: removeSelection,
  }),
]
