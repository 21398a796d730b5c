import { call } from '../../bridge'
import { type Command, command } from '../../shell/commands'
import type { Subjects } from '../../shell/subjects'
import { isLive } from '../../shell/targets'
import { notify } from '../../ui/notices'
import { askToAdd, canGrow, nounOf } from './add-dialog'
import { editMethod, type Half } from './method-dialog'
import { editValue, removeSlot, renameSlot } from './slot-editing'

const lives = ({ inspector }: Pick<Subjects, 'inspector'>) => isLive(inspector.inspection.value.target)
const onSlot = { needs: ['inspector', 'slot', 'tree'], menus: ['slot'] as string[], enabled: lives } as const
const canChange = ({ slot }: Pick<Subjects, 'slot'>) =>
  slot.row.role !== 'internal' && slot.parent.kind !== 'string'

const editHalf = (half: Half, noun: 'Getter' | 'Setter') =>
  command({
    ...onSlot,
    id: `inspector.edit${noun}`,
    title: `Edit ${noun.toLowerCase()}…`,
    icon: 'symbol-method',
    when: ({ slot: { row } }) =>
      row.role === 'accessor' &&
      ['property', 'symbol'].includes(row.slot.kind) &&
      (half === 'get' || !row.readOnly),
    run: ({ inspector, slot }) => editMethod(inspector.inspection.id, slot, half),
  })

export const editCommands: Command[] = [
  command({
    ...onSlot,
    id: 'inspector.editValue',
    title: 'Edit value',
    icon: 'edit',
    keys: ['F2'],
    when: canChange,
    run: ({ inspector, slot, tree }) => editValue(inspector.inspection.id, slot, tree),
  }),
  command({
    ...onSlot,
    id: 'inspector.editMethod',
    title: 'Edit method…',
    icon: 'symbol-method',
    when: ({ slot }) => slot.row.role === 'method',
    run: ({ inspector, slot }) => editMethod(inspector.inspection.id, slot),
  }),
  editHalf('get', 'Getter'),
  editHalf('set', 'Setter'),
  command({
    ...onSlot,
    id: 'inspector.rename',
    title: 'Rename slot',
    titleFor: ({ slot }) => (slot.row.key ? 'Edit key' : 'Rename slot'),
    keys: ['Shift+F2'],
    when: ({ slot: { row } }) =>
      row.key !== undefined || (row.slot.kind === 'property' && !row.inheritedFrom),
    run: ({ inspector, slot, tree }) => renameSlot(inspector.inspection.id, slot, tree),
  }),
  command({
    id: 'inspector.add',
    title: 'Add slot…',
    titleFor: ({ listed }) => `Add ${nounOf(listed)}…`,
    icon: 'add',
    keys: ['Insert', 'Mod+N'],
    menus: ['slot'],
    needs: ['inspector', 'listed'],
    when: ({ listed }) => canGrow(listed),
    enabled: lives,
    run: ({ inspector, listed }) => askToAdd(inspector.inspection.id, listed),
  }),
  command({
    ...onSlot,
    id: 'inspector.remove',
    title: 'Remove slot',
    titleFor: ({ slot: { row } }) =>
      `Remove ${row.key ? 'entry' : row.slot.kind === 'item' ? 'item' : 'slot'}`,
    icon: 'trash',
    keys: ['Delete'],
    group: 9,
    when: canChange,
    run: ({ inspector, slot }) => removeSlot(inspector.inspection.id, slot),
  }),
  command({
    id: 'inspector.undo',
    title: 'Undo the last edit of this object',
    icon: 'discard',
    keys: ['Mod+Z'],
    needs: ['inspector', 'portal'],
    enabled: (context) => lives(context) && context.inspector.inspection.edits.length > 0,
    async run({ inspector: { inspection } }) {
      const edit = inspection.edits.at(-1)
      if (!edit) return
      await call('inspector.undo', { id: inspection.id, edit: edit.id })
      notify(`Undone: ${edit.label}`)
    },
  }),
]
