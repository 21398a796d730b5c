import type { Row, Value } from '../../shared/values/value'

/** How a value was reached: from a root, through rows. */
export interface ValuePath {
  /** The root's name, in parts: `['failing', 'order']`. */
  root: string[]
  /** Code that reads the root, where there is any. */
  code?: string
  /** Each row that was walked, with the value that has it. */
  steps: { parent: Value; row: Row }[]
}

/** A value where it stands in the window. */
export interface ShownValue {
  value: Value
  /** The name it has there, which is the key to offer when it is stored. */
  name: string
  path: ValuePath
}

export function rootPath(name: string | string[], code?: string): ValuePath {
  return { root: typeof name === 'string' ? [name] : name, code, steps: [] }
}

export function namesOf({ root, steps }: ValuePath): string[] {
  return [...root, ...steps.map(({ row }) => row.name)]
}

/** Whether the path has already passed through this very object. */
export function closesCycle({ value, path }: ShownValue): boolean {
  return (
    value.identity !== undefined &&
    path.steps.some(({ parent }) => parent.identity === value.identity && parent.target === value.target)
  )
}

/** An item is named after its collection, since `0` alone says nothing. */
export function nameAt(path: ValuePath): string {
  let name = path.root.at(-1) ?? 'value'
  for (const { row } of path.steps) {
    name = row.slot.kind === 'item' && !row.key ? `${name}_${row.name}` : row.name.replace(/^'(.+)'$/, '$1')
  }
  return name
}
