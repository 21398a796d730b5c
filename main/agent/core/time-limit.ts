import { WorkbenchError } from '../../../shared/failure'
import { asOwnScript } from '../../../shared/own-scripts'
import { timeLimitMessage } from '../../../shared/playground/time-limit'
import { OwnSession, parcelName, withParcel } from '../values/own-session'

const session = new OwnSession()

export function timeLimitError(milliseconds: number): WorkbenchError {
  return new WorkbenchError('TimeLimitError', timeLimitMessage(milliseconds))
}

/** Runs code that may be the program's own, with breakpoints off, and ends it at the limit. The program lives on. */
export function withinTimeLimit<Result>(milliseconds: number, action: () => Result): Result {
  let outcome: { value: Result } | { thrown: unknown } | undefined
  const run = (): void => {
    try {
      outcome = { value: action() }
    } catch (thrown) {
      outcome = { thrown }
    }
  }
  const expression = asOwnScript(`${parcelName}.run()`, 'limited')
  try {
    withParcel({ run }, () =>
      session.post('Runtime.evaluate', {
        expression,
        timeout: milliseconds,
        silent: true,
        disableBreaks: true,
      }),
    )
  } catch (error) {
    if (!String((error as Error).message).includes('terminated')) throw error
  }
  if (!outcome) throw timeLimitError(milliseconds)
  if ('thrown' in outcome) throw outcome.thrown
  return outcome.value
}
