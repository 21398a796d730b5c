import type { Plan } from '../../../shared/links/outline'
import type { FunctionNodes } from '../syntax/nodes'
import type { FoundFunction } from '../syntax/parse'
import { FunctionRewriter } from './function-rewriter'
import { hooks } from './rewriter'
import { Writer } from './writer'

export interface Factory {
  /** Calls `receiver` with a function that takes the agent's hooks and makes the new function. */
  code: string
  /** From the code to the script that the function was found in. */
  mappings: string
}

/** The source of a copy of a function that reports to the agent at the nodes of a plan. */
export function instrument(
  found: FoundFunction,
  nodes: FunctionNodes,
  plan: Plan,
  receiver: string,
): Factory {
  const { node, member } = found
  const out = new Writer(found.script.lines)
  const rewriter = new FunctionRewriter(found, nodes, plan, out)

  const parameters = Object.entries(hooks).map(([hook, name]) => `${hook}:${name}`)
  // The copy has no name of its own, so that calls to itself go where everyone else's go.
  if (node.type === 'FunctionExpression' && node.id) parameters.push(`self:${node.id.name}`)
  // An arrow function passes on the `this` of the closure.
  out.write(`${receiver}(({${parameters.join()}})=>(()=>{${found.strict ? '"use strict";' : ''}return(`)

  const marks = `${node.async ? 'async ' : ''}${node.generator ? '*' : ''}`
  if (member) out.write(`{__proto__:${hooks.home},${marks}method`)
  if (node.id) out.copy(node.start, node.id.start)
  rewriter.emitFunction(node, node.id?.end ?? node.start)
  out.write(`${member ? '}.method' : ''})})())`)
  return out.finish()
}
