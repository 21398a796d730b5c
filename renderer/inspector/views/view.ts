import type { Traits } from '../../../shared/inspector/queries'
import type { Value } from '../../../shared/values/value'
import type { ValuePath } from '../../values/shown-value'
import type { Asker } from '../use-answer'

/** What a view is given. It serves as the `Asker` of its questions. */
export interface ViewProps extends Asker {
  value: Value
  traits: Traits
  path: ValuePath
  /** False while another tab covers it. It then watches nothing. */
  active: boolean
  /** Grows each time that the person asks for a refresh. */
  refreshes: number
}
