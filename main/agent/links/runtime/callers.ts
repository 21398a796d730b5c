import { findSourceMap } from 'node:module'
import { fileURLToPath } from 'node:url'
import { ownScriptPrefix } from '../../../../shared/own-scripts'
import { callSites } from '../../core/call-sites'

export interface Caller {
  name: string
  file: string
  line: number
}

/** Enough to get past our own frames, with several `instead` links nested. */
const searchedFrames = 40

/** The program's innermost frame. */
export function callerSite(): { name: string; url: string; line: number; column: number } | undefined {
  for (const site of callSites(searchedFrames)) {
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
