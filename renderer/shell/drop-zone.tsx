import type { ComponentProps } from 'react'
import { type Drag, type DropOffer, useDropTarget } from '../ui/drag'
import { usePanels } from './panels'
import { type Context, contextAt, useSubjects } from './subjects'

/** The first offer that any feature's `drops` makes for a zone. */
export function offerIn(zone: string, drag: Drag, context: Context): DropOffer | undefined {
  for (const rule of usePanels.getState().drops) {
    const offer = rule.zone === zone && rule.offer(drag, context)
    if (offer) return offer
  }
  return undefined
}

type Props = Omit<ComponentProps<'div'>, 'ref'> & { zone: string; subjects?: Context }

/** A `div` that takes the drops which features declare for `zone`. They, and commands, see its `subjects`. */
export function DropZone({ zone, subjects = {}, style, children, ...rest }: Props) {
  const ref = useSubjects(() => subjects)
  const { props, hint } = useDropTarget((drag, event) => offerIn(zone, drag, contextAt(event.currentTarget)))
  return (
    <div ref={ref} style={{ position: 'relative', ...style }} {...rest} {...props}>
      {children}
      {hint}
    </div>
  )
}
