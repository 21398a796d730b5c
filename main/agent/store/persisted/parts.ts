import { WorkbenchError } from '../../../../shared/failure'
import { arrayLength, type Cell, GraphNode, Holes, type Item } from '../../../../shared/snapshot/graph'
import { persistedLimits } from './limits'

export type PartKey = string | number
export type Path = readonly PartKey[]

/** One way of holding parts: an object's fields, an array's items, a Map's entries. */
export interface Parts {
  has(key: PartKey): boolean
  get(key: PartKey): Cell
  /** Why the key cannot be set. */
  refusal?(key: PartKey): string | undefined
  set(key: PartKey, cell: Cell): void
  delete(key: PartKey): void
}

/** Finds a key in a list in constant time. Deleting moves keys only forward, so a known position stays a good start. */
class Positions {
  readonly #hints = new Map<unknown, number>()

  constructor(
    private readonly list: unknown[],
    private readonly stride: number,
  ) {
    for (let i = 0; i < list.length; i += stride) this.#hints.set(list[i], i)
  }

  of(key: PartKey): number | undefined {
    let position = this.#hints.get(key)
    if (position === undefined) return undefined
    while (this.list[position] !== key) position -= this.stride
    this.#hints.set(key, position)
    return position
  }

  /** Adds the key if need be. */
  placeOf(key: PartKey): number {
    if (!this.#hints.has(key)) this.#hints.set(key, this.list.push(key) - 1)
    return this.of(key) as number
  }

  remove(key: PartKey): number {
    const position = this.of(key) as number
    this.list.splice(position, this.stride)
    this.#hints.delete(key)
    return position
  }
}

function fields(node: GraphNode): Parts {
  // Other nodes share the shape.
  node.shape = { ...node.shape, keys: [...node.shape.keys] }
  const positions = new Positions(node.shape.keys, 1)
  return {
    has: (key) => positions.of(`${key}`) !== undefined,
    get: (key) => node.values[positions.of(`${key}`) ?? -1],
    set(key, cell) {
      node.values[positions.placeOf(`${key}`)] = cell
    },
    delete: (key) => void node.values.splice(positions.remove(`${key}`), 1),
  }
}

function entries({ items }: GraphNode): Parts {
  const positions = new Positions(items, 2)
  return {
    has: (key) => positions.of(key) !== undefined,
    get: (key) => items[(positions.of(key) ?? -2) + 1] as Cell,
    set(key, cell) {
      items[positions.placeOf(key) + 1] = cell
    },
    delete: (key) => void positions.remove(key),
  }
}

function members({ items }: GraphNode): Parts {
  const positions = new Positions(items, 1)
  return {
    has: (key) => positions.of(key) !== undefined,
    get: () => undefined,
    refusal: () => 'a Set has no parts to write, so write the whole Set',
    set: () => undefined,
    delete: (key) => void positions.remove(key),
  }
}

const hole = new Holes(1)
const indexOf = (key: PartKey) => (/^(0|[1-9]\d*)$/.test(`${key}`) ? Number(key) : -1)

function indexed(node: GraphNode): Parts {
  if (node.items.some((item) => item instanceof Holes)) {
    if (arrayLength(node.items) > persistedLimits.sparseLength)
      throw new WorkbenchError('PersistedPathError', 'This sparse array is too long to reach into.')
    node.items = node.items.flatMap((item) =>
      item instanceof Holes ? Array<Item>(item.count).fill(hole) : [item],
    )
  }
  const { items } = node
  return {
    has: (key) => indexOf(key) in items,
    get(key) {
      const item = key === 'length' ? items.length : items[indexOf(key)]
      return item instanceof Holes ? undefined : item
    },
    refusal: (key) =>
      indexOf(key) < 0 || indexOf(key) > items.length
        ? `the array takes an index from 0 to ${items.length}`
        : undefined,
    set(key, cell) {
      items[indexOf(key)] = cell
    },
    delete: (key) => void items.splice(indexOf(key), 1),
  }
}

const byKind: Partial<Record<string, (node: GraphNode) => Parts>> = {
  object: fields,
  error: fields,
  array: indexed,
  map: entries,
  set: members,
}
const known = new WeakMap<GraphNode, Parts | undefined>()

/** `undefined` for a value that has no parts. */
export function partsOf(cell: Cell): Parts | undefined {
  if (!(cell instanceof GraphNode)) return undefined
  if (!known.has(cell)) known.set(cell, byKind[cell.shape.kind]?.(cell))
  return known.get(cell)
}

/** The root, and what each step of the path leads to. */
export function cellsAlong(root: Cell, path: Path): Cell[] {
  const cells = [root]
  for (const key of path) cells.push(partsOf(cells.at(-1))?.get(key))
  return cells
}
