import type { EntryView } from '../../shared/chests/records'
import type { Side } from '../../shared/contract/store'
import { refOf } from '../../shared/values/value'
import { call } from '../bridge'
import { revealEntry } from '../chests/placing'
import { hasValue } from '../chests/wording'
import { command } from '../shell/commands'
import type { Context } from '../shell/subjects'
import { awaitedFromNow } from '../ui/attention'
import { confirm } from '../ui/dialog'
import { notify } from '../ui/notices'
import { namesOf } from '../values/shown-value'
import { showComparison } from './compare-dialog'
import { chooseImport, exportItems } from './files'
import { longTask } from './long-task'

/** An entry stands for itself, so that a saved one is not revived only to be taken again. */
function sideOf({ chestEntry, value }: Context): { side: Side; name: string } | undefined {
  if (chestEntry)
    return hasValue(chestEntry) ? { side: { entry: chestEntry.id }, name: chestEntry.key } : undefined
  if (!value) return undefined
  return {
    side: { ref: refOf(value.value), title: namesOf(value.path).join(' › ').slice(-200) },
    name: value.name,
  }
}

const onAnyValue = {
  menus: ['value', 'chestEntry'],
  when: (context: Context) => sideOf(context) !== undefined,
}
const onLiveEntry = { menus: ['chestEntry'], needs: ['chestEntry'] as const, group: 4 }
const isLive = ({ chestEntry }: { chestEntry: EntryView }) => chestEntry.state === 'live'

/** The first of two values to compare. */
let chosen: { side: Side; name: string } | undefined
const chosenOwner = 'comparison:chosen'

async function choose(context: Context): Promise<void> {
  chosen = sideOf(context)
  await call('values.release', { owner: chosenOwner })
  if (chosen && 'ref' in chosen.side) await call('values.hold', { ref: chosen.side.ref, owner: chosenOwner })
  notify(`Now choose “Compare with ${chosen?.name}” on another value.`)
}

async function compareWithChosen(context: Context): Promise<void> {
  const [left, right] = [chosen, sideOf(context)]
  chosen = undefined
  try {
    if (left && right) await showComparison(left.side, right.side)
  } finally {
    await call('values.release', { owner: chosenOwner })
  }
}

async function saveNow({ id, key, snapshot }: EntryView): Promise<void> {
  const message = `The snapshot of ${key} as it was will be replaced by the value as it is now. Freezing a copy keeps both.`
  if (
    snapshot?.state === 'taken' &&
    !(await confirm({ title: 'Replace the snapshot?', action: 'Replace', message }))
  )
    return
  await longTask(`Saving ${key}`, (task) => call('store.save', { entry: id, task }))
}

export const storeCommands = [
  command({ ...onAnyValue, id: 'compare.choose', title: 'Select for compare', group: 2, run: choose }),
  command({
    ...onAnyValue,
    id: 'compare.withChosen',
    title: 'Compare with selected',
    titleFor: () => `Compare with ${chosen?.name.slice(0, 40)}`,
    icon: 'diff',
    group: 2,
    when: (context) => chosen !== undefined && onAnyValue.when(context),
    run: compareWithChosen,
  }),
  command({
    ...onLiveEntry,
    id: 'compare.withSnapshot',
    title: 'What changed since it was stored?',
    icon: 'history',
    group: 2,
    when: (context) => isLive(context) && context.chestEntry.snapshot?.state === 'taken',
    run: ({ chestEntry: { id } }) => showComparison({ entry: id, asStored: true }, { entry: id }),
  }),
  command({
    ...onLiveEntry,
    id: 'store.freeze',
    title: 'Freeze a copy',
    icon: 'device-camera',
    when: isLive,
    async run({ chestEntry: { id, key } }) {
      const isAwaited = awaitedFromNow()
      const { entry } = await longTask(`Freezing ${key}`, (task) => call('store.freeze', { entry: id, task }))
      await revealEntry(entry, isAwaited)
    },
  }),
  command({
    ...onLiveEntry,
    id: 'store.save',
    title: 'Save as it is now',
    titleFor: ({ chestEntry }) =>
      chestEntry.snapshot?.state === 'tooLarge' ? 'Save anyway' : 'Save as it is now',
    icon: 'save',
    when: (context) => isLive(context) && context.chestEntry.snapshot !== undefined,
    run: ({ chestEntry }) => saveNow(chestEntry),
  }),
  command({
    ...onAnyValue,
    id: 'store.exportValue',
    title: 'Export value',
    icon: 'export',
    group: 8,
    items(context) {
      const found = sideOf(context)
      return found ? exportItems(found.name, { value: found.side }) : []
    },
  }),
  command({
    id: 'store.import',
    title: 'Import a file as a chest…',
    menus: ['File', 'chestTree'],
    group: 8,
    run: () => chooseImport(),
  }),
  command({
    id: 'store.export',
    title: 'Export a chest',
    menus: ['File'],
    group: 8,
    async items() {
      const { chests } = await call('chests.outline', {})
      return chests.map(({ name, size }) => ({
        label: name,
        disabled: size === 0,
        items: () => exportItems(name, { chest: name }),
      }))
    },
  }),
  command({
    id: 'store.importInto',
    title: 'Import into this chest…',
    menus: ['chest'],
    needs: ['chest'],
    group: 8,
    when: ({ chest }) => !chest.weak,
    run: ({ chest }) => chooseImport(chest),
  }),
  command({
    id: 'store.exportThis',
    title: 'Export this chest',
    icon: 'export',
    menus: ['chest'],
    needs: ['chest'],
    group: 8,
    items: ({ chest: { name } }) => exportItems(name, { chest: name }),
  }),
  command({
    id: 'store.memoryOnly',
    title: 'Memory only',
    menus: ['chest'],
    needs: ['chest'],
    group: 6,
    when: ({ chest }) => !chest.weak,
    checked: ({ chest }) => chest.memoryOnly,
    run: ({ chest }) => call('chests.setMemoryOnly', { chest: chest.id, memoryOnly: !chest.memoryOnly }),
  }),
]
