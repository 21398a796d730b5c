import type { Part } from '../../../../shared/contract/store'
import { type Cell, GraphNode, type Item, keyName } from '../../../../shared/snapshot/graph'
import { previewOfCell } from '../../../../shared/snapshot/preview'
import { valueLimits } from '../../../../shared/values/limits'
import { previewText } from '../../../../shared/values/value'
import { persistedLimits } from './limits'
import { partsOf } from './parts'

function sizeOf(item: Item): number {
  if (!(item instanceof GraphNode) || !partsOf(item)) return 0
  const { shape, items } = item
  return shape.kind === 'map' ? items.length / 2 : items.length || shape.keys.length
}

function sourceOf(item: Item): string | undefined {
  if (typeof item === 'string')
    return item.length > persistedLimits.editedLength ? undefined : JSON.stringify(item)
  if (typeof item === 'bigint') return `${item}n`
  return typeof item === 'object' && item !== null ? undefined : previewText(previewOfCell(item))
}

/** A row for the tree, made from the graph, so that showing a variable revives nothing. */
export function partView(name: string, item: Item, key?: Item): Part {
  return {
    name: name.slice(0, valueLimits.stringPreviewLength),
    preview: previewOfCell(item),
    size: sizeOf(item),
    key: typeof key === 'string' || Number.isFinite(key) ? (key as string | number) : undefined,
    source: sourceOf(item),
  }
}

function viewAt({ shape, values, items }: GraphNode, index: number): Part {
  if (shape.kind === 'map') {
    const key = items[index * 2]
    return partView(previewText(previewOfCell(key)), items[index * 2 + 1], key)
  }
  if (items.length > 0) return partView(`${index}`, items[index], shape.kind === 'array' ? index : undefined)
  const key = shape.keys[index] ?? ''
  return partView(keyName(key), values[index], typeof key === 'string' ? key : undefined)
}

export function partViews(cell: Cell, offset: number, count: number): Part[] {
  const length = Math.max(0, Math.min(count, sizeOf(cell) - offset))
  return Array.from({ length }, (_, i) => viewAt(cell as GraphNode, offset + i))
}
