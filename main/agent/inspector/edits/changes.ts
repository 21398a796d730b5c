import type { EvaluatedChange, RowAddress } from '../../../../shared/inspector/changes'
import { previewText } from '../../../../shared/values/value'
import type { Agent } from '../../core/agent'
import { isCopyByV8 } from '../../values/internal-slots'
import { isObject } from '../../values/intrinsics'
import { previewOf } from '../../values/previews'
import type { PropertyName } from '../../values/properties'
import { clipped, propertyLabel } from '../../values/text'
import { type ItemAddress, itemEditorOf } from './item-edits'
import { addProperty, removeProperty, renameProperty, setPrivate, setProperty, type Undo } from './slot-edits'

export function editableObject(agent: Agent, handle: string): object {
  const object = agent.handles.resolve(handle)
  if (!isObject(object))
    throw new TypeError('A primitive value cannot be changed. Edit the slot that holds it.')
  if (isCopyByV8(object))
    throw new TypeError(
      'This is a copy that V8 made for showing. A change to it would not reach the program.',
    )
  return object
}

export function propertyOf(agent: Agent, { slot, name }: RowAddress, verb: string): PropertyName {
  const property = agent.listings.propertyNameOf(slot)
  if (property !== undefined) return property
  const reasons = { private: 'a class fixes its private members', item: 'an item goes by its place' }
  const reason =
    slot.kind === 'private' || slot.kind === 'item' ? reasons[slot.kind] : 'it is internal to the language'
  throw new TypeError(`Cannot ${verb} ${name}: ${reason}.`)
}

export function applyChange(
  agent: Agent,
  object: object,
  change: EvaluatedChange,
): { label: string; undo: Undo } {
  const resolve = (handle: string | undefined) =>
    handle === undefined ? undefined : agent.handles.resolve(handle)
  const shown = (value: unknown) => clipped(previewText(previewOf(value, true)), 60)
  const value = 'value' in change ? resolve(change.value) : undefined
  const key = 'key' in change ? resolve(change.key) : undefined
  const collection = object as never

  if (change.kind === 'addSlot') {
    return {
      label: `added ${propertyLabel(change.name)} = ${shown(value)}`,
      undo: addProperty(object, change.name, value),
    }
  }
  if (change.kind === 'addItem') {
    const label = `added ${change.key === undefined ? '' : `${shown(key)} => `}${shown(value)}`
    return { label, undo: itemEditorOf(object, 'add')(collection, value, key) }
  }

  const { row } = change
  const { slot } = row
  const item: ItemAddress | undefined =
    slot.kind === 'item' ? { index: slot.index, member: resolve(row.member) } : undefined
  const name = item ? `[${clipped(row.name, 60)}]` : clipped(row.name, 60)
  switch (change.kind) {
    case 'set': {
      const label = `${name} = ${shown(value)}`
      if (item) return { label, undo: itemEditorOf(object, 'set')(collection, item, value) }
      if (slot.kind === 'private') return { label, undo: setPrivate(object, slot.name, value) }
      return { label, undo: setProperty(object, propertyOf(agent, row, 'write'), value) }
    }
    case 'remove': {
      const label = `removed ${name}`
      if (item) return { label, undo: itemEditorOf(object, 'remove')(collection, item) }
      return { label, undo: removeProperty(object, propertyOf(agent, row, 'remove')) }
    }
    case 'rename':
      return {
        label: `renamed ${name} to ${propertyLabel(change.name)}`,
        undo: renameProperty(object, propertyOf(agent, row, 'rename'), change.name),
      }
    case 'rekey':
      if (!item) throw new TypeError(`${name} is not an entry of a Map.`)
      return {
        label: `renamed ${name} to [${shown(key)}]`,
        undo: itemEditorOf(object, 'rekey')(collection, item, key),
      }
  }
}
