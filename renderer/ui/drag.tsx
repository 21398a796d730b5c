import { type DragEvent, useEffect, useState } from 'react'
import type { ChestTag, Value } from '../../shared/values/value'
import { isMac } from '../bridge'
import { attempt } from './notices'
import './drag.css'

export interface DragItem {
  /** The name it had where it was picked up. */
  name: string
  /** Missing for a chest entry that is not live. */
  value?: Value
  entry?: ChestTag
  /** Code that reads it, which an editor inserts. */
  code?: string
}

export interface Drag {
  items: DragItem[]
  /** Whether the key that copies is held. */
  copy: boolean
}

/** What a drop here would do. Without `drop`, it only says why nothing would happen. */
export interface DropOffer {
  says: string
  effect?: 'move' | 'copy'
  drop?(): unknown
}

export type DropTarget = (drag: Drag) => DropOffer | undefined

export const copyKey = isMac() ? 'Option' : 'Ctrl'

const mimeType = 'application/x-chest-workbench'
// Portal windows share this module, so what is dragged never has to be serialised.
let dragged: DragItem[] = []
let dimLitTarget: (() => void) | undefined

export function startDrag(event: DragEvent, items: DragItem[]): void {
  event.stopPropagation()
  if (items.length === 0) {
    event.preventDefault()
    return
  }
  dragged = items
  event.dataTransfer.effectAllowed = 'all'
  event.dataTransfer.setData(mimeType, String(items.length))
  const page = event.currentTarget.ownerDocument
  const ghost = page.body.appendChild(page.createElement('div'))
  ghost.className = 'drag-ghost'
  ghost.textContent =
    items.length === 1 ? (items[0]?.name ?? '') : `${items.length.toLocaleString('en')} values`
  event.dataTransfer.setDragImage(ghost, -10, -6)
  setTimeout(() => ghost.remove())
  event.currentTarget.addEventListener('dragend', () => dimLitTarget?.(), { once: true })
}

/** Spread `props` on the element, which must be positioned, and draw `hint` inside it. The innermost offer wins. */
export function useDropTarget(target: ((drag: Drag, event: DragEvent) => DropOffer | undefined) | undefined) {
  const [lit, setLit] = useState<{ says: string; refused: boolean }>()
  const [dim] = useState(() => () => setLit(undefined))
  useEffect(
    () => () => {
      if (dimLitTarget === dim) dimLitTarget = undefined
    },
    [dim],
  )
  const offerFor = (event: DragEvent) => {
    if (!event.dataTransfer.types.includes(mimeType)) return undefined
    const copy = isMac() ? event.altKey : event.ctrlKey
    const offer = target?.({ items: dragged, copy }, event)
    if (!offer) return undefined
    event.preventDefault()
    event.stopPropagation()
    event.dataTransfer.dropEffect = offer.drop ? (copy ? 'copy' : (offer.effect ?? 'copy')) : 'none'
    return offer
  }
  const onDragOver = (event: DragEvent) => {
    const offer = offerFor(event)
    if (!offer) return dim()
    if (dimLitTarget !== dim) dimLitTarget?.()
    dimLitTarget = dim
    if (offer.says !== lit?.says) setLit({ says: offer.says, refused: !offer.drop })
  }
  const props = {
    onDragEnter: onDragOver,
    onDragOver,
    onDragLeave(event: DragEvent) {
      if (!event.currentTarget.contains(event.relatedTarget as Node | null)) dim()
    },
    // Between windows, `dragend` reports no effect even after a good drop, so all is done here.
    onDrop(event: DragEvent) {
      dim()
      const drop = offerFor(event)?.drop
      if (drop) void attempt(drop)
    },
  }
  const hint = lit && (
    <span className="drop-hint" data-refused={lit.refused || undefined}>
      <span className="ellipsis">{lit.says}</span>
    </span>
  )
  return { props, hint }
}
