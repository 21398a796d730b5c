import { type AnyNode, type Options, type Program, parse } from 'acorn'
import { Lines } from './lines'
import { type FunctionNode, isClass, isFunction, pathTo } from './tree'

export interface ParsedScript {
  lines: Lines
  program: Program
}

/** A function, with what its surroundings say about it. */
export interface FoundFunction {
  script: ParsedScript
  node: FunctionNode
  /** Outermost first, without the function itself. */
  ancestors: AnyNode[]
  /** The method, accessor or property that it is the body of. */
  member?: Extract<AnyNode, { type: 'MethodDefinition' | 'Property' }>
  strict: boolean
}

/** V8 has accepted the code already, or will judge it in a scope that the parser cannot see. */
export const lenient: Options = {
  ecmaVersion: 'latest',
  allowReturnOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
  ranges: true,
}

export function parseScript(text: string, isModule: boolean): ParsedScript {
  const program = parse(text, { ...lenient, sourceType: isModule ? 'module' : 'commonjs' })
  return { lines: new Lines(text), program }
}

export function makesStrict(node: AnyNode): boolean {
  if (isClass(node)) return true
  const block = isFunction(node) ? node.body : node
  if (block.type !== 'Program' && (block.type !== 'BlockStatement' || !isFunction(node))) return false
  return block.body.some((first) => first.type === 'ExpressionStatement' && first.directive === 'use strict')
}

/** The functions around an offset, outermost first. */
export function functionsAround(script: ParsedScript, offset: number): FoundFunction[] {
  const path = pathTo(script.program, offset)
  const last = path.findLast((node) => isMethod(node))
  // On a method's name, the path has not entered its function yet.
  if (last && isMethod(last) && !path.includes(last.value))
    path.splice(path.indexOf(last) + 1, Infinity, last.value)
  return path.flatMap((node, depth) => {
    if (!isFunction(node)) return []
    const ancestors = path.slice(0, depth)
    const parent = ancestors.at(-1)
    const strict = script.program.sourceType === 'module' || ancestors.some(makesStrict)
    return {
      script,
      node,
      ancestors,
      strict,
      member: parent && isMethod(parent) && parent.value === node ? parent : undefined,
    }
  })
}

function isMethod(node: AnyNode): node is NonNullable<FoundFunction['member']> {
  return (
    node.type === 'MethodDefinition' || (node.type === 'Property' && (node.method || node.kind !== 'init'))
  )
}

/** The function whose head is at an offset, which is where V8 says that a function is. */
export function functionAt(script: ParsedScript, offset: number): FoundFunction | undefined {
  return functionsAround(script, offset).findLast(({ node }) => offset < node.body.start)
}

/** Where the text is that `Function.prototype.toString` gives for it. */
export function textRangeOf({ script, node, member }: FoundFunction): { start: number; end: number } {
  if (!member) return node
  const isStatic = member.type === 'MethodDefinition' && member.static
  const keyword = isStatic ? /^static\s*/.exec(script.lines.text.slice(member.start, node.start)) : undefined
  return { start: member.start + (keyword?.[0].length ?? 0), end: member.end }
}
