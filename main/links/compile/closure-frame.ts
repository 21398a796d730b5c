import type { AnyNode } from 'acorn'
import type { Protocol } from 'devtools-protocol'
import { refusal } from '../../../shared/links/refusal'
import { agentGlobal } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import type { Located } from '../code/code'
import { makesStrict } from '../syntax/parse'
import { type FunctionNode, isClass, isFunction, pathTo, walk } from '../syntax/tree'
import { declaredInside, variablesOf } from '../syntax/variables'

/** How generated code reaches the agent's probes. */
export const probesCode = `${agentGlobal}.links.probes`

/** A paused frame that sees a function's closure. */
export class ClosureFrame {
  constructor(
    private readonly target: Target,
    readonly frame: Protocol.Debugger.CallFrame,
    /** The agent's number for this piece of work. */
    readonly probe: number,
    /** The function itself, if the frame is that of a probe. */
    readonly probed?: FunctionNode,
  ) {}

  async evaluate(expression: string, objectGroup?: string): Promise<Protocol.Runtime.RemoteObject> {
    const { result, exceptionDetails } = await this.target.connection.send('Debugger.evaluateOnCallFrame', {
      callFrameId: this.frame.callFrameId,
      expression,
      objectGroup,
      silent: true,
    })
    if (!exceptionDetails) return result
    const [cause] = String(exceptionDetails.exception?.description ?? exceptionDetails.text).split('\n')
    throw refusal(`It cannot be compiled again: ${cause}`)
  }
}

const makesScope = (node: AnyNode): boolean =>
  isFunction(node) || isClass(node) || /^(Block|For|Switch|Catch|With|StaticBlock)/.test(node.type)

function offsetOfFrame({ found }: Located, { location }: Protocol.Debugger.CallFrame): number {
  return found.script.lines.offsetOf({
    lineNumber: location.lineNumber,
    columnNumber: location.columnNumber ?? 0,
  })
}

function usesOuterThis(node: FunctionNode): boolean {
  let uses = false
  if (node.type === 'ArrowFunctionExpression')
    walk(node, (inner) => {
      uses ||= inner.type === 'ThisExpression' || (inner.type === 'Identifier' && inner.name === 'arguments')
    })
  return uses
}

/** Code compiled on a frame gets the frame's own variables in place of outer ones of the same names. */
export function checkProbeSees(
  located: Located,
  frame: Protocol.Debugger.CallFrame,
  names: readonly string[],
): void {
  const own = variablesOf(located.found.node).declaredAt(offsetOfFrame(located, frame))
  const hidden = names.find((name) => own.includes(name))
  if (hidden)
    throw refusal(
      `It cannot be compiled again: the outer '${hidden}' is hidden by the function's own variable of that name`,
    )
}

/**
 * Whether a frame of the program's own pause sees these names as a function does. Only scopes that exist once
 * can be told to be the same.
 */
export function sharesClosure(
  located: Located,
  frame: Protocol.Debugger.CallFrame,
  names: readonly string[],
): boolean {
  const { script, found } = located
  if (frame.location.scriptId !== script.id || usesOuterThis(found.node)) return false
  const offset = offsetOfFrame(located, frame)
  const path = pathTo(found.script.program, offset)
  const around = found.ancestors.filter(makesScope)
  const ofFrame = path.filter(makesScope)
  if (!around.every((scope, depth) => isClass(scope) && ofFrame[depth] === scope)) return false
  if (!found.strict && path.some(makesStrict)) return false

  const own = ofFrame[around.length]
  // In a class but in no function, the frame is an initialiser's.
  if (!own) return around.length === 0
  const declared = declaredInside(own, offset)
  return (
    !names.some((name) => declared.includes(name)) &&
    !ofFrame.some(({ type }) => type === 'WithStatement') &&
    (around.length === 0 || !ofFrame.slice(around.length).some(isClass))
  )
}
