import { create } from 'zustand'
import type { Inspection } from '../../shared/contract/inspector'
import { refOf } from '../../shared/values/value'
import { call, on } from '../bridge'
import type { ShownValue } from '../values/shown-value'
import { openedPath } from './paths'

export const useInspections = create<{ inspections: Inspection[] }>(() => ({ inspections: [] }))

/** After a reload, the windows that were open come back. */
export async function followInspections(): Promise<void> {
  const update = (inspections: Inspection[]) =>
    useInspections.setState((before) => ({
      // A window's value and path never change, and keeping them keeps its views from starting over.
      inspections: inspections.map((each) => ({
        ...each,
        ...before.inspections.find(({ id }) => id === each.id),
        edits: each.edits,
      })),
    }))
  on('inspector.changed', update)
  update(await call('inspector.list'))
}

export async function openInspector({ value, path }: Pick<ShownValue, 'value' | 'path'>): Promise<void> {
  await call('inspector.open', { ref: refOf(value), path: openedPath(path) })
}
