import { findSourceMap } from 'node:module'
import { fileURLToPath } from 'node:url'
import { ownScriptPrefix } from '../../../../shared/own-scripts'
import { defineProperty, deleteProperty, getOwnPropertyDescriptor } from '../../values/intrinsics'

export interface Caller {
  name: string
  file: string
  line: number
}

const { captureStackTrace } = Error
/** Enough to get past our own frames, with several `instead` links nested. */
const searchedFrames = 40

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

/** The program's innermost frame. The program's own stack formatter does not run. */
export function callerSite(): { name: string; url: string; line: number; column: number } | undefined {
  const sites = withErrorSetting('stackTraceLimit', searchedFrames, () =>
    withErrorSetting(
      'prepareStackTrace',
      (_: unknown, found: unknown) => found,
      () => {
        const holder: { stack?: NodeJS.CallSite[] } = {}
        captureStackTrace(holder)
        return holder.stack
      },
    ),
  )
  for (const site of Array.isArray(sites) ? sites : []) {
    const url = site.getScriptNameOrSourceURL()
    if (!url || url === `${ownScriptPrefix}agent`) continue
    return {
      name: site.getFunctionName() ?? '',
      url,
      line: site.getLineNumber() ?? 1,
      column: site.getColumnNumber() ?? 1,
    }
  }
  return undefined
}

/** In the original source, when the program has source maps turned on. */
export function caller(): Caller | undefined {
  const site = callerSite()
  if (!site) return undefined
  const entry = findSourceMap(site.url)?.findEntry(site.line - 1, site.column - 1)
  const mapped = entry && 'originalSource' in entry ? entry : undefined
  const url = mapped?.originalSource ?? site.url.replace('/./', '/')
  return {
    name: site.name,
    file: url.startsWith('file:') ? fileURLToPath(url) : url,
    line: mapped ? mapped.originalLine + 1 : site.line,
  }
}
