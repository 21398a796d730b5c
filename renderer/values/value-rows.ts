import type { Reading } from '../../shared/contract/values'
import { type Owner, type Page, type Row, refOf, type Value } from '../../shared/values/value'
import { call } from '../bridge'
import { nameAt, rootPath, type ShownValue, type ValuePath } from './shown-value'
import type { TreeNode, TreeSource } from './tree-node'

function keyOf({ slot, inheritedFrom }: Row): string {
  if (slot.kind === 'item') return `item:${slot.index}`
  return `${slot.kind}:${slot.kind === 'symbol' ? slot.handle : slot.name}:${inheritedFrom ?? ''}`
}

/** The nodes for a page of a value's rows that starts at `offset`. */
export function nodesOf(parent: Value, path: ValuePath, page: Pick<Page, 'rows'>, offset = 0): TreeNode[] {
  return page.rows.map((row, index) => ({
    key: keyOf(row),
    label: row.name,
    value: row.value,
    path: { ...path, steps: [...path.steps, { parent, row }] },
    slot: { parent, row, index: offset + index },
  }))
}

/** A value's own rows, as a tree's top level or a group's children. Give the tree the same `owner`. */
export function valueRows(value: Value, path: ValuePath, owner: Owner, { methods = false } = {}): TreeSource {
  return {
    version: `${value.target} ${value.handle} ${methods}`,
    target: value.target,
    async load(offset, count) {
      const page = await call('values.page', { ref: refOf(value), owner, offset, count, methods })
      return { total: page.total, nodes: nodesOf(value, path, page, offset) }
    },
  }
}

export function shownValueOf({
  value,
  label,
  path = rootPath(label ?? 'value'),
}: TreeNode): ShownValue | undefined {
  return value && { value, path, name: nameAt(path) }
}

export const isUnreadGetter = (node: TreeNode): boolean => node.slot?.row.role === 'accessor' && !node.value

export function readGetter({ parent, row }: NonNullable<TreeNode['slot']>, owner: Owner): Promise<Reading> {
  return call('values.runGetter', { ref: refOf(parent), slot: row.slot, owner })
}
