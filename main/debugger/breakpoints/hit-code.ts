import type { BreakpointSettings } from '../../../shared/contract/debugger'
import { messageOf, WorkbenchError } from '../../../shared/failure'
import { agentGlobal } from '../../../shared/own-scripts'
import { compileExpression } from '../../playground/compile'

type Aliases = Record<string, string> | undefined

function compiled(role: string, code: string, aliases: Aliases): string {
  try {
    return `(${compileExpression(code, { aliases })}\n)`
  } catch (error) {
    throw new WorkbenchError('BreakpointError', `The ${role} is not a valid expression: ${messageOf(error)}`)
  }
}

function isExpression(code: string): boolean {
  try {
    compileExpression(code, {})
    return true
  } catch {
    return false
  }
}

/** An expression may hold braces of its own, so it ends at the first `}` before which it is whole. */
function messageParts(message: string, aliases: Aliases): string[] {
  const open = message.indexOf('{')
  if (open < 0) return [JSON.stringify(message)]
  const closings = [...message.slice(open).matchAll(/\}/g)].slice(0, 100).map(({ index }) => open + index)
  const close = closings.find((end) => isExpression(message.slice(open + 1, end))) ?? closings[0]
  if (close === undefined) throw new WorkbenchError('BreakpointError', 'The message has a { with no }.')
  return [
    JSON.stringify(message.slice(0, open)),
    compiled('code in braces', message.slice(open + 1, close), aliases),
    ...messageParts(message.slice(close + 1), aliases),
  ]
}

export function hasCode({ condition, action }: BreakpointSettings): boolean {
  return action.kind !== 'pause' || condition !== undefined
}

/**
 * The expression that V8 evaluates at each hit, which says whether to pause. In a `vm` context that the agent
 * has not entered yet it says yes, and the pause is used to enter it.
 */
export function hitCode(breakpoint: BreakpointSettings & { id: string }, aliases?: Aliases): string {
  const { id, file, line, condition, action } = breakpoint
  if (!hasCode(breakpoint)) return 'true'
  const args = [
    JSON.stringify(id),
    condition ? `() => ${compiled('condition', condition, aliases)}` : 'void 0',
  ]
  if (action.kind === 'log') args.push(`() => [${messageParts(action.message, aliases).join(', ')}]`)
  if (action.kind === 'collect') {
    const constants = [action.chest, action.limit, `${file}:${line}`].map((constant) =>
      JSON.stringify(constant),
    )
    args.push(`() => ${compiled('value to collect', action.expression, aliases)}`, ...constants)
  }
  return `(typeof ${agentGlobal} === 'undefined' || ${agentGlobal}.hits.${action.kind}(${args.join(', ')}))`
}
