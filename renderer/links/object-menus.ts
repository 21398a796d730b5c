import type { LinkAction, Watched } from '../../shared/contract/links'
import { type Row, refOf, type Value } from '../../shared/values/value'
import { call } from '../bridge'
import { command } from '../shell/commands'
import type { Context } from '../shell/subjects'
import { isLive } from '../shell/targets'
import type { MenuItem } from '../ui/menu-items'
import { newOwner, release } from '../values/owner'
import { nameAt, type ValuePath } from '../values/shown-value'
import { announce } from './announce'
import { draftLink } from './custom-link'
import { type ActionKind, actionIcons, actionLabels, askForLink, type Spot } from './link-dialog'

/** An object, with the name that it has in the window. */
interface Watchable {
  object: Value
  label: string
}

const listedSlots = 200

/** A value that was only called `value` is known by its class and its identity number. */
function watchable(object: Value, name: string | undefined): Watchable {
  const isNamed = name !== undefined && name !== 'value' && name !== 'result'
  const type = object.preview.find(([style]) => style === 'type')?.[1] ?? 'object'
  return { object, label: isNamed ? name : `${type}@${object.identity}` }
}

function add({ object, label }: Watchable, watched: Watched): Spot['add'] {
  return (behaviour) => call('links.addOnObject', { ref: refOf(object), label, watched, ...behaviour })
}

function atOnce(
  label: string,
  on: Watchable,
  watched: Watched,
  kind: Exclude<LinkAction['kind'], 'collect'>,
): MenuItem {
  return {
    label,
    icon: actionIcons[kind],
    run: async () => announce(await add(on, watched)({ action: { kind }, condition: '' })),
  }
}

function inDialog(title: string, spots: Spot[], chest: string): MenuItem {
  const actions: ActionKind[] = ['pause', 'history', 'log', 'count', 'collect']
  return {
    label: 'With a condition or another action…',
    run: () => askForLink({ title, spots, chest, actions, action: 'pause' }),
  }
}

function fieldItems(on: Watchable, { slot, name }: Row): MenuItem[] {
  const spots: Spot[] = [
    {
      label: `Writes to ${name}, on this object`,
      kind: 'assignment',
      hint: 'It can use newValue, oldValue and this.',
      add: add(on, { on: 'write', slot }),
    },
    {
      label: `Reads of ${name}, on this object`,
      kind: 'read',
      hint: 'It can use value and this.',
      add: add(on, { on: 'read', slot }),
    },
  ]
  return [
    atOnce('Pause when it is written', on, { on: 'write', slot }, 'pause'),
    atOnce('Pause when it is read', on, { on: 'read', slot }, 'pause'),
    atOnce('Record its history', on, { on: 'write', slot }, 'history'),
    'separator',
    inDialog(`Watch ${name}`, spots, name),
  ]
}

function methodItems(on: Watchable, { slot, name, inheritedFrom }: Row): MenuItem[] {
  const hint = 'It can use the parameters, this, and value for the result.'
  const own: Spot = {
    label: `Calls of ${name} on this object`,
    kind: 'method',
    hint,
    add: add(on, { on: 'call', slot }),
  }
  const ofClass: Spot = {
    ...own,
    label: `Calls of ${name} on any ${inheritedFrom ?? 'object of its class'}`,
    add: add(on, { on: 'call', slot, wholeClass: true }),
  }
  const spots = inheritedFrom !== undefined || slot.kind === 'private' ? [own, ofClass] : [own]
  const actions: ActionKind[] = ['collect', 'count', 'log', 'pause']
  return [
    atOnce('Pause when it is called on this object', on, { on: 'call', slot }, 'pause'),
    'separator',
    ...actions.map((action) => ({
      label: `${actionLabels[action]}…`,
      icon: actionIcons[action],
      run: () => askForLink({ title: `Link ${name}`, spots, actions, action, chest: name }),
    })),
    'separator',
    { label: 'Custom link…', icon: 'code', run: () => draftLink({ ref: refOf(on.object), slot }) },
  ]
}

function collectionItems(on: Watchable): MenuItem[] {
  const hint = 'It can use name for the key, newValue, oldValue and this.'
  const spot: Spot = {
    label: 'Additions and removals',
    kind: 'assignment',
    hint,
    add: add(on, { on: 'change' }),
  }
  return [
    atOnce('Pause when it changes', on, { on: 'change' }, 'pause'),
    atOnce('Record its history', on, { on: 'change' }, 'history'),
    'separator',
    inDialog(`Watch ${on.label}`, [spot], on.label),
  ]
}

const isMethod = (row: Row): boolean => row.value?.kind === 'function'
const slotItems = (on: Watchable, row: Row): MenuItem[] =>
  isMethod(row) ? methodItems(on, row) : fieldItems(on, row)

/** The slot that the row under the cursor stands for. */
function slotIn({ node, value }: Context): { on: Watchable; row: Row } | undefined {
  const path: ValuePath | undefined = node?.path ?? value?.path
  const step = node?.slot ?? path?.steps.at(-1)
  // A scope is shown as an object, but its rows are variables.
  if (!step || !isLive(step.parent.target) || step.parent.kind === 'string') return undefined
  return {
    on: watchable(step.parent, path && nameAt({ ...path, steps: path.steps.slice(0, -1) })),
    row: step.row,
  }
}

async function slotsOf(on: Watchable): Promise<MenuItem[]> {
  const owner = newOwner('menu')
  const page = (offset: number, count: number) =>
    call('values.page', { ref: refOf(on.object), owner, offset, count, methods: true })
  try {
    const { rows } = await page((await page(0, 0)).items, listedSlots)
    return rows
      .filter(({ role }) => role !== 'internal')
      .map((row) => ({
        label: row.name,
        icon: isMethod(row) ? 'symbol-method' : 'symbol-field',
        items: () => slotItems(on, row),
      }))
  } finally {
    release(owner)
  }
}

export const objectCommands = [
  command({
    id: 'links.onSlot',
    title: 'Watch this slot',
    titleFor: (context) =>
      slotIn(context)?.row.value?.kind === 'function' ? 'Link this method' : 'Watch this slot',
    icon: 'eye',
    // An inspector's accessors have no value, and so only its `slot` menu.
    menus: ['value', 'slot'],
    group: 4,
    when: (context) => slotIn(context) !== undefined,
    items(context) {
      const found = slotIn(context)
      return found ? slotItems(found.on, found.row) : []
    },
  }),
  command({
    id: 'links.onCollection',
    title: 'Watch additions and removals',
    icon: 'eye',
    menus: ['value'],
    group: 4,
    needs: ['value'],
    when: ({ value: { value } }) => (value.kind === 'map' || value.kind === 'set') && isLive(value.target),
    items: ({ value }) => collectionItems(watchable(value.value, value.name)),
  }),
  command({
    id: 'links.insideObject',
    title: 'Watch one of its slots',
    icon: 'eye',
    menus: ['value'],
    group: 4,
    needs: ['value'],
    when: ({ value: { value } }) => ['object', 'error', 'class'].includes(value.kind) && isLive(value.target),
    items: ({ value }) => slotsOf(watchable(value.value, value.name)),
  }),
]
