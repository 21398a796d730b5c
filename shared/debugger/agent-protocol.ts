import { ownScriptPrefix } from '../own-scripts'
import type { Owner } from '../values/value'

/** The one script of ours in which V8 may pause: it holds the `debugger` statement of `pauseProgram`. */
export const pauseScriptUrl = `${ownScriptPrefix}pause`

/** Thrown by code that runs on a copy of a frame's variables, when it asks for more than the copy has. */
export const needsTheFrame = `${ownScriptPrefix}needs-the-frame`

/** How to make one listing out of V8's scope objects. */
export interface ScopeRequest {
  owner: Owner
  /** Variables in the first page. */
  count: number
  /** A generated name with its written one, or with `null` to leave it out. */
  renames: [generated: string, written: string | null][]
  /** List the object as it is: the global object, or that of a `with`. */
  whole: boolean
  /** The names of the values that follow the scope objects, such as `this`. */
  extras: string[]
  /** The handle of what the function that was just left returned. */
  returned?: { name: string; handle: string }
}
