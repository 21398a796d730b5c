import { runInNewContext } from 'node:vm'
import { ownScriptPrefix } from '../../../../shared/own-scripts'

/**
 * Node reads a source map from whatever goes through `eval`, and has no other way to be given one. During an
 * inspector's message it does so only in another context. V8 ignores the comments, being inside a comment.
 */
export function registerMap(comments: string): boolean {
  if (!process.sourceMapsEnabled) return false
  try {
    runInNewContext(
      'eval(code)',
      { code: `/*\n${comments.replaceAll('*', '%2A')}\n*/` },
      `${ownScriptPrefix}map`,
    )
    return true
  } catch {
    return false // The program forbids code generation from strings.
  }
}
