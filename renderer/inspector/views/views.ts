import type { ComponentType } from 'react'
import type { Traits } from '../../../shared/inspector/queries'
import type { Value } from '../../../shared/values/value'
import { HexView } from './hex-view'
import { PictureView } from './picture-view'
import { PlotView } from './plot-view'
import { ItemsView, SlotsView } from './rows-view'
import { SourceView } from './source-view'
import { StackView } from './stack-view'
import { TableView } from './table-view'
import { TextView } from './text-view'
import type { ViewProps } from './view'

export interface View {
  title: string
  applies(value: Value, traits: Traits): boolean
  Component: ComponentType<ViewProps>
}

const isObject = ({ identity }: Value) => identity !== undefined

/** The views that a value can have, in the order of their tabs. A window opens on the first that applies. */
export const views: View[] = [
  { title: 'Items', Component: ItemsView, applies: (_, { items }) => items !== undefined },
  { title: 'Hex', Component: HexView, applies: (_, { bytes }) => bytes !== undefined },
  {
    title: 'Text',
    Component: TextView,
    applies: (value, { bytes }) => !isObject(value) || bytes !== undefined,
  },
  {
    title: 'Chunks',
    Component: ItemsView,
    applies: ({ kind, expandable }) => kind === 'string' && expandable,
  },
  { title: 'Picture', Component: PictureView, applies: (_, { picture }) => picture !== undefined },
  { title: 'Table', Component: TableView, applies: (_, { records }) => records },
  { title: 'Plot', Component: PlotView, applies: (_, { numbers }) => numbers },
  { title: 'Slots', Component: SlotsView, applies: isObject },
  { title: 'Source', Component: SourceView, applies: ({ kind }) => kind === 'function' || kind === 'class' },
  { title: 'Stack', Component: StackView, applies: ({ kind }) => kind === 'error' },
]
