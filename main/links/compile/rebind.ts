import { asOwnScript } from '../../../shared/own-scripts'
import { isTargetEnded } from '../../cdp/connection'
import type { Target } from '../../targets/target'
import { type ClosureFrame, probesCode } from './closure-frame'

/**
 * Optimised code has the values of constants built in. A breakpoint on any built-in function makes V8 drop
 * all such code, and this one is never called.
 */
async function dropOptimisedCode(
  { connection }: Target,
  frame: ClosureFrame,
  objectGroup: string,
): Promise<void> {
  const { objectId = '' } = await frame.evaluate(asOwnScript("''.blink", 'rebind'), objectGroup)
  const set = await connection.send('Debugger.setBreakpointOnFunctionCall', { objectId, condition: 'false' })
  await connection.send('Debugger.removeBreakpoint', { breakpointId: set.breakpointId })
}

/** Gives a function's variable its wrapper, or the function again. It may be a constant. Says why not, if not. */
export async function rebind(
  target: Target,
  frame: ClosureFrame,
  name: string,
  to: 'wrapper' | 'original',
): Promise<string | undefined> {
  const { connection } = target
  const functionCode = (which: string) => `${probesCode}.functionOf(${frame.probe},'${which}')`
  const holds = async (which: string): Promise<boolean> =>
    (
      await frame.evaluate(
        asOwnScript(`(()=>{try{return ${name}===${functionCode(which)}}catch{return false}})()`, 'rebind'),
      )
    ).value === true

  const objectGroup = `links:rebind:${frame.probe}`
  try {
    // A function expression's own name hides the variable, so that it cannot be read here.
    const ownName = frame.probed?.type === 'FunctionExpression' && frame.probed.id?.name === name
    if (!ownName && !(await holds(to === 'wrapper' ? 'original' : 'wrapper')))
      return `No other function refers to '${name}' as this function, so no call of it can be caught`
    const { objectId } = await frame.evaluate(asOwnScript(functionCode(to), 'rebind'), objectGroup)
    const { callFrameId, scopeChain } = frame.frame
    const firstOuter = frame.probed ? scopeChain.findIndex(({ type }) => type === 'local') + 1 : 0
    for (
      let scopeNumber = firstOuter;
      scopeChain[scopeNumber] && scopeChain[scopeNumber]?.type !== 'global';
      scopeNumber++
    ) {
      try {
        await connection.send('Debugger.setVariableValue', {
          callFrameId,
          scopeNumber,
          variableName: name,
          newValue: { objectId },
        })
      } catch (error) {
        if (isTargetEnded(error)) throw error
        continue // This scope has no such variable.
      }
      await dropOptimisedCode(target, frame, objectGroup)
      return undefined
    }
    if (ownName) return `No other function refers to '${name}', so no call of it can be caught`
    await frame.evaluate(asOwnScript(`void(${name}=${functionCode(to)})`, 'rebind'))
    return undefined
  } finally {
    await connection.send('Runtime.releaseObjectGroup', { objectGroup })
  }
}
