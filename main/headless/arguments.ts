import { toFailure, WorkbenchError } from '../../shared/failure'
import type { Run } from '../parts'

export function checkedPath(what: string, given: unknown): string {
  if (typeof given === 'string' && given !== '') return given
  throw new TypeError(`${what} must be a path, as a string that is not empty.`)
}

/** A script's author knows the public calls, and nothing of the commands beneath them. */
export function withPublicErrors(run: Run): Run {
  return (name, input) =>
    run(name, input).catch((error) => {
      const { name: kind, message } = toFailure(error)
      if (kind !== 'InvalidInputError') throw error
      const reasons = message.replace(`${name}: `, '').replace(/✖ (.*)\n\s*→ at (.*)/g, '$2: $1.')
      throw new WorkbenchError(kind, reasons)
    })
}
