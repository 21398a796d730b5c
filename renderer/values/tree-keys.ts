import type { KeyboardEvent } from 'react'
import type { Line } from './outline'
import type { TreeModel } from './tree-model'

interface TreeControls {
  model: TreeModel
  multiple: boolean
  pageSize: number
  scrollTo(position: number): void
  activate(line: Line): void
}

/** How far ahead typing a letter looks for a row that starts with it. */
const typeAheadRows = 500

function startingWith(letter: string, { outline, selection }: TreeModel): number | undefined {
  const from = selection.position
  for (let step = 1; step <= Math.min(outline.size, typeAheadRows); step++) {
    const position = (from + step) % outline.size
    if (outline.lineAt(position).node?.label?.toLowerCase().startsWith(letter.toLowerCase())) return position
  }
  return undefined
}

/** The keys of the ARIA tree pattern. Says whether it used the key. */
export function handleTreeKey(event: KeyboardEvent, controls: TreeControls): boolean {
  const { model, multiple, pageSize } = controls
  const { outline, selection } = model
  const { position, line } = selection
  const modified = event.ctrlKey || event.metaKey
  if (outline.size === 0 || event.altKey) return false

  const go = (wanted: number, extend = multiple && event.shiftKey) => {
    const to = Math.max(0, Math.min(wanted, outline.size - 1))
    if (extend) void model.selectTo(to)
    else {
      if (multiple && modified && line && selection.nodes().length === 1) selection.replace([line])
      selection.moveTo(to, { keep: multiple && modified })
    }
    model.changed()
    controls.scrollTo(to)
    return true
  }
  const moves: Record<string, number> = {
    ArrowDown: position + 1,
    ArrowUp: position - 1,
    PageDown: position + pageSize,
    PageUp: position - pageSize,
    Home: 0,
    End: Infinity,
  }
  const move = moves[event.key]
  if (move !== undefined) return go(move)
  if (!line) return false

  const expanded = outline.isExpanded(line)
  const parent = line.branch.parent && outline.openingOf(line.branch)
  if (event.key === 'ArrowRight' && expanded) return go(position + 1, false)
  if (event.key === 'ArrowLeft' && !expanded) {
    return parent && line.branch.parent
      ? go(outline.positionOf(line.branch.parent.branch, parent.index), false)
      : true
  }
  if (event.key === ' ' && multiple && modified) {
    selection.toggle(position)
    model.changed()
  } else if (['ArrowRight', 'ArrowLeft', ' '].includes(event.key)) model.toggle(line)
  else if (event.key === 'Enter' && !modified) controls.activate(line)
  else if (event.key === 'a' && modified && multiple) {
    const first = outline.positionOf(line.branch, 0)
    void model.selectTo(outline.positionOf(line.branch, (line.branch.total ?? 1) - 1), first)
  } else if (event.key.length === 1 && !modified) return go(startingWith(event.key, model) ?? position, false)
  else return false
  return true
}
