import { clipboardId } from '../../shared/chests/records'
import { type Command, command } from '../shell/commands'
import { activeTargetId, useTargets } from '../shell/targets'
import type { MenuItem } from '../ui/menu-items'
import { allChests, selectedEntries, shownChest } from './chest-store'
import { inspectEntry } from './entry-values'
import { askToLoad } from './load-dialog'
import { transferEntries } from './placing'
import { compareEntries, copyIntoTarget, pasteEntries } from './using'
import { chestIcon, hasValue } from './wording'

async function destinations(mode: 'move' | 'copy'): Promise<MenuItem[]> {
  const entries = selectedEntries()
  const chests = (await allChests()).filter(({ id }) => id !== clipboardId)
  return [
    ...chests.map((chest) => ({
      label: chest.name,
      icon: chestIcon(chest),
      detail: chest.weak ? 'weak' : undefined,
      disabled: entries.every((entry) => entry.chest === chest.id),
      run: () => transferEntries(entries, { chest: chest.id }, mode),
    })),
    'separator',
    { label: 'New chest', icon: 'add', run: () => transferEntries(entries, { create: {} }, mode) },
  ]
}

function targetItems(): MenuItem[] {
  const entries = selectedEntries()
  return useTargets
    .getState()
    .targets.filter(({ state }) => state !== 'ended')
    .map(({ id, title }) => {
      const absent = entries.filter((entry) => entry.state !== 'live' || entry.target !== id)
      return { label: title, disabled: absent.length === 0, run: () => copyIntoTarget(absent, id) }
    })
}

const onEntries = { menus: ['chestEntry'], group: 3, needs: ['chestTree', 'chestEntry'] as const }
const onValues = { ...onEntries, enabled: () => selectedEntries().every(hasValue) }

/** What a drag of entries does, for the menu and the keyboard. */
export const entryCommands: Command[] = [
  command({
    ...onValues,
    id: 'chests.inspectSaved',
    title: 'Inspect',
    icon: 'inspect',
    group: 1,
    when: ({ value }) => value === undefined,
    run({ chestEntry }) {
      const chest = shownChest(chestEntry.chest)
      return chest && inspectEntry(chest, chestEntry)
    },
  }),
  command({
    id: 'chests.compare',
    title: 'Compare two entries',
    icon: 'diff',
    keys: ['Mod+Shift+D'],
    menus: ['Chests', 'chestEntry', 'editor'],
    group: 2,
    when: ({ editor }) => !editor || selectedEntries().length === 2,
    enabled: () => selectedEntries().length === 2,
    run() {
      const [left, right] = selectedEntries()
      return left && right && compareEntries(left, right)
    },
  }),
  command({
    ...onEntries,
    id: 'chests.move',
    title: 'Move to',
    keys: ['Mod+Shift+M'],
    items: () => destinations('move'),
  }),
  command({
    ...onEntries,
    id: 'chests.copy',
    title: 'Copy to',
    keys: ['Mod+Shift+C'],
    items: () => destinations('copy'),
  }),
  command({ ...onValues, id: 'chests.copyIntoTarget', title: 'Copy into process', items: targetItems }),
  command({
    ...onValues,
    id: 'chests.loadEntries',
    title: 'Load as variable…',
    icon: 'symbol-variable',
    keys: ['Mod+Shift+L'],
    run: async () => askToLoad(await activeTargetId(), selectedEntries()),
  }),
  command({
    ...onValues,
    id: 'chests.pasteEntries',
    title: 'Insert code in the playground',
    icon: 'code',
    keys: ['Mod+Shift+V'],
    run: () => pasteEntries(selectedEntries(), undefined),
  }),
]
