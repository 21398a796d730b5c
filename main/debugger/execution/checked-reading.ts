import type { Protocol } from 'devtools-protocol'
import { needsTheFrame } from '../../../shared/debugger/agent-protocol'
import { agentGlobal, asOwnScript } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import type { CheckedReading } from '../api'
import { debuggerLimits } from '../limits'
import { variableNamesOf } from './frame-calls'
import type { ProgramFrame } from './frames'

type Response = Protocol.Runtime.EvaluateResponse

const copy = `${agentGlobal}.frameCopy`
const word = /#?[\p{ID_Continue}$]+/gu
const namesByFrame = new WeakMap<ProgramFrame, Promise<string[][]>>()
const keptScripts = new WeakMap<Target, number>()

const failedToParse = ({ exceptionDetails }: Response): boolean =>
  exceptionDetails?.exception?.className === 'SyntaxError'
const objectOf = ({ result, exceptionDetails }: Response): string | undefined =>
  exceptionDetails ? undefined : result.objectId

/** What is thrown stays inside, since V8 would describe it, and so format an error's stack. */
function scriptOf(body: string): string {
  return asOwnScript(`(()=>{try{${body}}catch(thrown){return thrown==='${needsTheFrame}'}})()`, 'peek')
}

async function onCopy(target: Target, frame: ProgramFrame, reading: CheckedReading): Promise<Response> {
  const { connection } = target
  const { callFrame, script } = frame
  const { expression, onCopy = expression, ...options } = reading
  const names = namesByFrame.get(frame) ?? variableNamesOf(target, frame, callFrame.scopeChain)
  namesByFrame.set(frame, names)
  // Any other name may be a getter of the global object, which only the check can be trusted with.
  const declared = new Set(['this', 'arguments', ...(await names).flat()])
  const words = [...new Set(onCopy.match(word))]
  const readers = words.filter((name) => declared.has(name)).map((name) => `['${name}',()=>${name}]`)
  const contextId = script.inVmContext ? script.contextId : undefined
  const variables = `${copy}.current.variables`
  const body = `with(${variables})return function(){'use strict';return ${onCopy}}.apply(${variables}.this,${variables}.arguments)`
  // The three leave together, so that no other reading comes between them.
  const [, response] = await Promise.all([
    connection.send('Debugger.evaluateOnCallFrame', {
      callFrameId: callFrame.callFrameId,
      expression: asOwnScript(`${copy}.take([${readers.join()}],${JSON.stringify(words)})`, 'copy'),
      silent: true,
    }),
    connection.send('Runtime.evaluate', {
      ...options,
      expression: scriptOf(body),
      contextId,
      throwOnSideEffect: true,
      silent: true,
    }),
    connection.send('Runtime.evaluate', {
      expression: asOwnScript(`${copy}.drop()`, 'copy'),
      disableBreaks: true,
      silent: true,
    }),
  ])
  return response
}

async function onFrame(
  target: Target,
  { callFrame }: ProgramFrame,
  { expression, onCopy: _, ...options }: CheckedReading,
): Promise<string | undefined> {
  if ((keptScripts.get(target) ?? 0) >= debuggerLimits.checksOnFrames) return undefined
  const response = await target.connection.send('Debugger.evaluateOnCallFrame', {
    ...options,
    callFrameId: callFrame.callFrameId,
    expression: scriptOf(`return ${expression}`),
    throwOnSideEffect: true,
    silent: true,
  })
  if (failedToParse(response)) return undefined
  keptScripts.set(target, (keptScripts.get(target) ?? 0) + 1)
  if (keptScripts.get(target) === debuggerLimits.checksOnFrames) {
    target.say(
      'Until the next attach, hovers and completion leave out private fields of computed values, and code inside a with block. More of those would make V8 stall the program.',
    )
  }
  return objectOf(response)
}

/**
 * Evaluates with side effects forbidden. V8 keeps each script that it has checked until the detach, and one
 * that was compiled on a frame keeps its entry in the table that `sweepFrameEvaluations` tells of. So the code
 * runs in the global scope, on a copy of the variables that it names, wherever that gives the same result.
 */
export async function readChecked(
  target: Target,
  frame: ProgramFrame,
  reading: CheckedReading,
): Promise<string | undefined> {
  if (frame.callFrame.scopeChain.some(({ type }) => type === 'with')) return onFrame(target, frame, reading)
  const response = await onCopy(target, frame, reading)
  return failedToParse(response) || response.result.value === true
    ? onFrame(target, frame, reading)
    : objectOf(response)
}
