import { WorkbenchError } from '../../shared/failure'
import { asOwnScript } from '../../shared/own-scripts'
import { playgroundLimits } from '../../shared/playground/limits'
import type { Owner, Value } from '../../shared/values/value'
import { compileExpression } from './compile'
import type { EvaluationSite } from './evaluation-site'

/** Evaluates with side effects forbidden. Code that has one, throws, or does not parse gives `null`. */
export async function peek(site: EvaluationSite, code: string, owner: Owner): Promise<Value | null> {
  const { connection, agent } = site.target
  const objectGroup = `peek:${crypto.randomUUID()}`
  try {
    const expression = compileExpression(code, {
      aliases: site.frame?.aliases,
      setup: site.setup,
      readOnly: true,
    })
    // In an array, so that V8 does not send the value itself, which may be huge.
    const script = asOwnScript(`(()=>{try{return[${expression}]}catch{}})()`, 'peek')
    const { result, exceptionDetails } = await site.evaluate(script, {
      throwOnSideEffect: true,
      timeout: playgroundLimits.peekTime,
      objectGroup,
    })
    if (exceptionDetails || !result.objectId) return null
    return await agent.adopt(result.objectId, owner, site.frame?.contextId, 'first item')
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
