import type { Pause } from '../../../shared/contract/debugger'
import { type Owner, type Row, refOf } from '../../../shared/values/value'
import { call } from '../../bridge'
import { rootPath } from '../../values/shown-value'
import type { TreeNode } from '../../values/tree-node'
import { nodesOf } from '../../values/value-rows'
import { selectedFrame } from '../store'
import { listingOf } from './listings'

declare module '../../shell/subjects' {
  interface Subjects {
    /** A variable of the selected frame, with the index of its scope. */
    variable: { name: string; scope: number; pause: Pause }
  }
}

function variableNode({ name, value }: Row, scope: number, pause: Pause): TreeNode {
  const isVariable = !name.includes(' ')
  const code = isVariable ? name : undefined
  const key = isVariable ? name : 'returned'
  return {
    key: name,
    label: name,
    value,
    path: rootPath(key, code),
    drag: value && { name: key, value, code },
    className: isVariable ? undefined : 'debugger-outcome',
    menus: ['variable'],
    subjects: isVariable && name !== 'this' ? { variable: { name, scope, pause } } : undefined,
  }
}

/** One group for each scope of the selected frame. A scope is read when it is first opened. */
export function scopeNodes(pause: Pause, revision: number, owner: Owner): TreeNode[] {
  const scopes = selectedFrame(pause)?.scopes ?? []
  return scopes.map(({ name }, scope) => ({
    key: `${name} ${scopes.slice(0, scope).filter((other) => other.name === name).length}`,
    label: name,
    open: scope === 0 && name !== 'Global',
    children: {
      version: `${pause.target} ${pause.number} ${pause.selected} ${revision}`,
      async load(offset, count) {
        const { value, page: first } = await listingOf(pause, scope, revision)
        const isInFirst = Math.min(offset + count, first.total) <= first.rows.length
        const page = isInFirst
          ? { ...first, rows: first.rows.slice(offset, offset + count) }
          : await call('values.page', { ref: refOf(value), owner, offset, count })
        const isObject = name === 'Global' || name === 'With'
        const nodes = isObject
          ? nodesOf(value, rootPath(name, name === 'Global' ? 'globalThis' : undefined), page, offset)
          : page.rows.map((row) => variableNode(row, scope, pause))
        return { total: page.total, nodes }
      },
    },
  }))
}
