import type { ComponentType } from 'react'
import type { Drag, DropOffer } from '../ui/drag'
import type { Command } from './commands'
import type { Context } from './subjects'

export type Place =
  /** The top bar: its left, and its middle. */
  | 'top'
  | 'toolbar'
  /** Stacked sections, under a heading that the layout draws. */
  | 'left'
  | 'right'
  /** Above the playground. Only the first panel that is shown appears. */
  | 'source'
  | 'playground'
  /** Tabs below the playground. A hidden tab stays mounted. */
  | 'bottom'
  | 'status'
  | 'statusRight'
  /** Always mounted and takes no room: for portal windows. */
  | 'overlay'

export interface Panel {
  /** Also the name of the drop zone that covers it. */
  id: string
  place: Place
  title: string
  /** Lower comes first; 50 if not given. */
  order?: number
  /** Drawn in a flex column that fills the panel; in the bars, in a flex row. */
  Component: ComponentType
  /** Buttons at the right of its heading or tab strip. */
  Actions?: ComponentType
  /** A hook that says whether the panel is there at all. */
  useShown?(): boolean
  /** A section's share of its column at first, such as `'25%'`. */
  size?: string
}

/** Lets a feature take drops in another's zone: a panel's id, `editor`, or the name of a `<DropZone>`. */
export interface DropRule {
  zone: string
  offer(drag: Drag, context: Context): DropOffer | undefined
}

/** What `renderer/<name>/index.ts(x)` exports as `feature`. */
export interface Feature {
  commands?: Command[]
  panels?: Panel[]
  drops?: DropRule[]
  /** The stores that its commands' `when`, `enabled` and `checked` read. */
  watches?: { subscribe(listener: () => void): unknown }[]
  /** Runs once, before the first draw: listen to events, and ask for the present state. */
  start?(): unknown
}
