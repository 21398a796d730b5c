import type { AnyNode, AssignmentExpression, UpdateExpression, VariableDeclarator } from 'acorn'
import type { SitePlan } from '../../../shared/links/outline'
import { isClass, isFunction } from '../syntax/tree'
import { type Access, emitReference } from './references'
import { hitParameter, type Rewriter } from './rewriter'

/** An anonymous function takes its name from the variable that it is assigned to, and must still get it. */
function emitAssigned(rewriter: Rewriter, target: AnyNode, value: AnyNode, names = true): void {
  const anonymous = (isFunction(value) || isClass(value)) && !('id' in value && value.id)
  const key =
    names && anonymous && target.type === 'Identifier' ? `[${JSON.stringify(target.name)}]` : undefined
  if (key) rewriter.out.write(`{${key}:`)
  rewriter.emitValue(value)
  if (key) rewriter.out.write(`}${key}`)
}

function store(hit: string, access: Access, result = 'newValue'): string {
  const write = (holder: string) => `(${access(holder)}=${holder}.newValue,${holder}.${result})`
  return `${hit}.after(${hit}.begin()?${hit}.replace(${hitParameter}=>${write(hitParameter)}):${write(hit)})`
}

export function emitAssignment(rewriter: Rewriter, node: AssignmentExpression, hit: string): void {
  const { out } = rewriter
  const { left, right } = node
  if (left.type === 'ObjectPattern' || left.type === 'ArrayPattern') {
    out.write(`${hit}.after(`)
    rewriter.emit(left)
    out.write(`=${hit}.bind(`)
    rewriter.emitValue(right)
    out.write('))')
    return
  }

  const access = emitReference(rewriter, left, hit)
  const operator = node.operator.slice(0, -1)
  const logical = ['&&', '||', '??'].includes(operator)
  const readOld = `(${hit}.oldValue=${access(hit)})`
  if (logical) out.write(`${readOld}${operator}(${hit}.newValue=`)
  else out.write(`(${hit}.newValue=${operator ? readOld + operator : ''}`)
  emitAssigned(rewriter, left, right, logical || !operator)
  if (!operator) out.write(`,${hit}.peek(${hitParameter}=>${access(hitParameter)})`)
  out.write(',')
  out.writeAt(node.start, `${store(hit, access)})`)
}

export function emitUpdate(rewriter: Rewriter, node: UpdateExpression, hit: string): void {
  const access = emitReference(rewriter, node.argument, hit)
  const step = node.prefix ? `${node.operator}${hit}.newValue` : `${hit}.newValue${node.operator}`
  rewriter.out.write(`${hit}.newValue=${hit}.oldValue=${access(hit)},${hit}.result=${step},`)
  rewriter.out.write(store(hit, access, 'result'))
}

export function emitDeclarator(rewriter: Rewriter, node: VariableDeclarator, site: SitePlan): void {
  const { out } = rewriter
  const hit = rewriter.temporary()
  rewriter.emit(node.id)
  out.write(`=(${hit}=${rewriter.hitOn(site, node)},${hit}.bind(`)
  emitAssigned(rewriter, node.id, node.init as AnyNode)
  // An empty pattern declares nothing, and runs once the variable has its value.
  out.write(')),{}=(')
  out.writeAt(node.start, `${hit}.after(),0)`)
}
