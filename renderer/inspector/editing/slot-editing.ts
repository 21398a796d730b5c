import type { Change, RowAddress } from '../../../shared/inspector/changes'
import { refOf, type Value } from '../../../shared/values/value'
import { call } from '../../bridge'
import type { Subjects } from '../../shell/subjects'
import { awaitedFromNow } from '../../ui/attention'
import type { DropTarget } from '../../ui/drag'
import type { TreeHandle } from '../../values/tree-handle'

type Slot = Subjects['slot']

function addressOf({ parent, row }: Slot): RowAddress {
  const member = parent.kind === 'set' ? row.value : row.key
  return { slot: row.slot, name: row.name, member: row.slot.kind === 'item' ? member?.handle : undefined }
}

export function edit(id: string, object: Value, change: Change): Promise<void> {
  return call('inspector.edit', { id, handle: object.handle, change })
}

/** Confirming the text unchanged changes nothing, so that no value is ever rounded or replaced by a copy. */
async function editExpression(
  id: string,
  slot: Slot,
  tree: TreeHandle,
  part: 'key' | 'value',
): Promise<void> {
  const row = addressOf(slot)
  const isAwaited = awaitedFromNow()
  const initial = await call('inspector.expression', { id, handle: slot.parent.handle, row, part })
  // The field opens on the cursor's row, which may be another by now.
  if (!isAwaited()) return
  const change = (code: string): Change =>
    part === 'key' ? { kind: 'rekey', row, key: { code } } : { kind: 'set', row, value: { code } }
  tree.edit({
    part: part === 'key' ? 'label' : 'value',
    label: `New ${part} of ${row.name}`,
    placeholder: 'an expression',
    initial,
    commit: (code) => code === initial || edit(id, slot.parent, change(code)),
  })
}

export function editValue(id: string, slot: Slot, tree: TreeHandle): Promise<void> {
  return editExpression(id, slot, tree, 'value')
}

export async function renameSlot(id: string, slot: Slot, tree: TreeHandle): Promise<void> {
  if (slot.row.key) return editExpression(id, slot, tree, 'key')
  const initial = slot.row.slot.kind === 'property' ? slot.row.slot.name : slot.row.name
  const commit = (name: string) =>
    name === initial || edit(id, slot.parent, { kind: 'rename', row: addressOf(slot), name })
  tree.edit({ label: `New name of ${slot.row.name}`, initial, commit })
}

export function removeSlot(id: string, slot: Slot): Promise<void> {
  return edit(id, slot.parent, { kind: 'remove', row: addressOf(slot) })
}

export function assigningDrop(id: string, slot: Slot): DropTarget {
  return ({ items }) => {
    const value = items[0]?.value
    if (slot.row.role === 'internal') return undefined
    if (items.length > 1) return { says: 'A slot takes one value' }
    if (!value || value.target !== slot.parent.target) return { says: 'Not in this process' }
    if (value.handle === slot.row.value?.handle) return { says: 'Already here' }
    const drop = () =>
      edit(id, slot.parent, { kind: 'set', row: addressOf(slot), value: { ref: refOf(value) } })
    return { says: `Assign to ${slot.row.name}`, effect: 'copy', drop }
  }
}
