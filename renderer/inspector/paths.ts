import type { ValuePath as OpenedPath } from '../../shared/contract/inspector'
import { type Access, propertyAccess } from '../../shared/inspector/code'
import { previewText, type Row, type Value } from '../../shared/values/value'
import { namesOf, rootPath, type ValuePath } from '../values/shown-value'

const spelledOutKinds = ['string', 'number', 'bigint', 'boolean', 'null', 'undefined']

function stepCode(code: string, parent: Value, { slot, key, name }: Row): string | undefined {
  switch (slot.kind) {
    case 'property':
      return code + propertyAccess(slot.name)
    case 'private':
      return `${code}.${slot.name}`
    case 'symbol':
      return `${code}[Reflect.ownKeys(${code}).find((key) => String(key) === ${JSON.stringify(name.slice(1, -1))})]`
    case 'internal':
      if (slot.name === '[[Prototype]]') return `Object.getPrototypeOf(${code})`
      return slot.name === '[[PromiseResult]]' ? `(await ${code})` : undefined
    case 'item':
      // The preview of a short primitive is its literal.
      if (key && spelledOutKinds.includes(key.kind) && !key.expandable)
        return `${code}.get(${previewText(key.preview)})`
      if (parent.kind === 'map' || parent.kind === 'set') return `[...${code}.values()][${slot.index}]`
      if (parent.kind === 'arrayBuffer') return `new Uint8Array(${code})[${slot.index}]`
      return parent.kind === 'string' ? undefined : `${code}[${slot.index}]`
  }
}

/** The code of a path that is known to pass where no code can. */
const unreachable = ''

/** The code that reads a value. A root that no code reads goes by its name. */
export function codeOf({ root, code, steps }: ValuePath): string | undefined {
  if (code === unreachable) return undefined
  const name = root.at(-1) ?? ''
  const start = code ?? (propertyAccess(name).startsWith('.') ? name : 'value')
  return steps.reduce<string | undefined>(
    (before, { parent, row }) => before && stepCode(before, parent, row),
    start,
  )
}

export function openedPath(path: ValuePath): OpenedPath {
  return { names: namesOf(path), code: codeOf(path) }
}

/** The path from which a window's rows go on. */
export function startOf({ names, code }: OpenedPath): ValuePath {
  return names.length > 0 ? rootPath(names, code ?? unreachable) : rootPath('value')
}

/** A path some steps further, for values that are not rows of a tree. */
export function extended(path: ValuePath, names: string[], access?: Access): ValuePath {
  const code = codeOf(path)
  return rootPath([...namesOf(path), ...names], code && access ? access[0] + code + access[1] : unreachable)
}
