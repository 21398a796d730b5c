import { runCommand } from '../shell/commands'
import type { ShownValue } from './shown-value'

declare module '../shell/subjects' {
  interface Subjects {
    /** The value that has the focus, or was right-clicked. */
    value: ShownValue
    /** All the selected values. */
    values: ShownValue[]
  }
}

/** What a double click on a value does: it runs the command `value.inspect`, which the inspector declares. */
export function openValue(value: ShownValue): Promise<void> {
  return runCommand('value.inspect', { value, values: [value] })
}
