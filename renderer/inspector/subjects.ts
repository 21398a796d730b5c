import type { Inspection } from '../../shared/contract/inspector'
import type { Value } from '../../shared/values/value'
import type { EditorHandle } from '../editor/editor-handle'
import type { Results } from '../playground/results'
import type { TreeNode } from '../values/tree-node'

/** What commands can do with an inspector window. */
export interface InspectorWindowHandle {
  inspection: Inspection
  results: Results
  evaluator?: EditorHandle
  show(tab: string): void
  /** Builds the views again, and lists a huge object's keys again. */
  refresh(): void
}

declare module '../shell/subjects' {
  interface Subjects {
    inspector: InspectorWindowHandle
    /** The row that has the cursor, among an inspector's slots or items. */
    slot: NonNullable<TreeNode['slot']>
    /** The object whose slots or items a view lists. */
    listed: { value: Value; part: 'items' | 'slots' }
  }
}
