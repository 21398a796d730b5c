import { WorkbenchError } from '../../shared/failure'
import { asOwnScript } from '../../shared/own-scripts'
import { playgroundLimits } from '../../shared/playground/limits'
import type { Owner, Value } from '../../shared/values/value'
import { compileExpression } from './compile'
import type { EvaluationSite } from './evaluation-site'

/** The value comes in an array, so that V8 does not send the value itself, which may be huge. */
async function resultOf(
  site: EvaluationSite,
  code: string,
  objectGroup: string,
): Promise<string | undefined> {
  const { frame, setup } = site
  const compiled = (onCopy: boolean): string =>
    `[${compileExpression(code, { aliases: frame?.aliases, setup: { ...setup, onCopy }, readOnly: true })}]`
  const options = { objectGroup, timeout: playgroundLimits.peekTime }
  if (frame) return frame.readChecked({ ...options, expression: compiled(false), onCopy: compiled(true) })
  const script = asOwnScript(`(()=>{try{return${compiled(false)}}catch{}})()`, 'peek')
  const { result, exceptionDetails } = await site.evaluate(script, { ...options, throwOnSideEffect: true })
  return exceptionDetails ? undefined : result.objectId
}

/** Evaluates with side effects forbidden. Code that has one, throws, or does not parse gives `null`. */
export async function peek(site: EvaluationSite, code: string, owner: Owner): Promise<Value | null> {
  const { connection, agent } = site.target
  const objectGroup = `peek:${crypto.randomUUID()}`
  try {
    const objectId = await resultOf(site, code, objectGroup)
    return objectId ? await agent.adopt(objectId, owner, site.frame?.contextId, 'first item') : null
  } catch (error) {
    if (
      error instanceof WorkbenchError &&
      ['SyntaxError', 'ProtocolError', 'NotPausedError'].includes(error.name)
    )
      return null
    throw error
  } finally {
    connection.send('Runtime.releaseObjectGroup', { objectGroup }).catch(site.target.fault)
  }
}
