import { defineProperty, deleteProperty, getOwnPropertyDescriptor } from '../values/intrinsics'

const { captureStackTrace } = Error

function withErrorSetting<Result>(name: string, value: unknown, action: () => Result): Result {
  const before = getOwnPropertyDescriptor(Error, name)
  defineProperty(Error, name, { value, configurable: true, writable: true })
  try {
    return action()
  } finally {
    if (before) defineProperty(Error, name, before)
    else deleteProperty(Error, name)
  }
}

/** The innermost frames of the stack, the agent's among them. The program's own stack formatter does not run. */
export function callSites(count: number): NodeJS.CallSite[] {
  const sites = withErrorSetting('stackTraceLimit', count, () =>
    withErrorSetting(
      'prepareStackTrace',
      (_: unknown, found: unknown) => found,
      () => {
        const holder: { stack?: unknown } = {}
        captureStackTrace(holder)
        return holder.stack
      },
    ),
  )
  return Array.isArray(sites) ? sites : []
}
