import type { AnyNode, CallExpression, ChainExpression, NewExpression } from 'acorn'
import { calleeText } from '../syntax/names'
import { emitReference } from './references'
import { hooks, type Rewriter } from './rewriter'

type Call = CallExpression | NewExpression

/** Evaluates what is called, and on what, into a variable. The last thing written gives the callee. */
function emitCallee(rewriter: Rewriter, call: Call): string {
  const { out } = rewriter
  const site = rewriter.siteOf(call)
  const hit = rewriter.temporary()
  out.writeAt(call.start, `${hit}=${site ? rewriter.hitOn(site, call) : '{}'},`)
  if (call.callee.type === 'MemberExpression') {
    const access = emitReference(rewriter, call.callee, hit)
    out.write(`${hit}.callee=${access(hit)}`)
  } else {
    out.write(`${hit}.callee=`)
    rewriter.emitValue(call.callee)
  }
  return hit
}

/** The call is still made by the function itself, so that no frame of ours comes between it and its callee. */
export function emitCall(rewriter: Rewriter, call: Call): void {
  const { out } = rewriter
  out.writeAt(call.start, '(')
  let hit = rewriter.preparedCalls.get(call)
  if (!hit) {
    hit = emitCallee(rewriter, call)
    out.write(',')
  }
  const place = call.callee.type === 'MemberExpression' ? call.callee.property.start : call.start
  const text = JSON.stringify(calleeText(call.callee))
  const constructs = call.type === 'NewExpression'
  const named = constructs ? `${text},true` : text
  const linked = rewriter.siteOf(call) !== undefined
  const callee = linked ? `${hit}.target(${named})` : `${hooks.callable}(${hit}.callee,${named})`
  const invocation = constructs ? `${hooks.construct}(${callee}` : `${hooks.apply}(${callee},${hit}.receiver`
  out.writeAt(place, linked ? `${hit}.after(${invocation},${hit}.beginCall([` : `(${invocation},([`)
  for (const argument of call.arguments) {
    if (argument.type === 'SpreadElement') rewriter.emit(argument)
    else rewriter.emitValue(argument)
    out.write(',')
  }
  out.write(']))))')
}

/** The members and calls of an optional chain, innermost first. */
export function spineOf(chain: ChainExpression): AnyNode[] {
  const spine: AnyNode[] = []
  let node: AnyNode = chain.expression
  while (node.type === 'MemberExpression' || node.type === 'CallExpression') {
    spine.unshift(node)
    node = node.type === 'MemberExpression' ? node.object : node.callee
  }
  return spine
}

/** Wrapping one step of a chain would end the short circuit there, so each `?.` becomes a test in front. */
export function emitChain(rewriter: Rewriter, chain: ChainExpression): void {
  const { out } = rewriter
  out.writeAt(chain.start, '(')
  for (const step of spineOf(chain)) {
    if (step.type === 'MemberExpression' && step.optional) {
      const held = rewriter.temporary()
      out.write(`(${held}=`)
      rewriter.emitValue(step.object)
      out.write(')==null?void 0:')
      rewriter.hold(step.object, held)
    } else if (step.type === 'CallExpression' && step.optional) {
      out.write('(')
      const hit = emitCallee(rewriter, step)
      out.write(')==null?void 0:')
      rewriter.preparedCalls.set(step, hit)
      rewriter.hold(step.callee, `${hit}.callee`)
    }
  }
  rewriter.emit(chain.expression)
  out.write(')')
}
