import { type AnyNode, parse } from 'acorn'
import MagicString from 'magic-string'
import { transform } from 'sucrase'
import { messageOf, WorkbenchError } from '../../../shared/failure'
import { hooks } from '../instrument/rewriter'
import { slotNameOf, variableOf } from '../syntax/names'
import { type FoundFunction, lenient } from '../syntax/parse'
import { type FunctionNode, isFunction, walk } from '../syntax/tree'
import { variablesOf } from '../syntax/variables'

/** A function as a person typed it, made JavaScript. Its lines are theirs. */
export interface Edited {
  code: string
  node: FunctionNode
  isMethod: boolean
}

const frames = [
  { before: '(', after: '\n)' },
  { before: '(class extends null{', after: '\n})' },
]

function functionIn(program: AnyNode): Omit<Edited, 'code'> | undefined {
  const [statement, ...others] = program.type === 'Program' ? program.body : []
  const value =
    statement?.type === 'ExpressionStatement' && others.length === 0 ? statement.expression : undefined
  if (value && isFunction(value)) return { node: value, isMethod: false }
  const [member, ...more] =
    value?.type === 'ClassExpression' && value.superClass?.type === 'Literal' ? value.body.body : []
  return member?.type === 'MethodDefinition' && more.length === 0
    ? { node: member.value, isMethod: true }
    : undefined
}

/** Takes a function, an arrow function, a method or an accessor, in JavaScript or TypeScript. */
export function parseEdited(source: string): Edited {
  const errors: { message: string; line: number; reached: number }[] = []
  for (const typed of [false, true]) {
    for (const { before, after } of frames) {
      try {
        const text = before + source.replace(/;\s*$/, '') + after
        const code = typed
          ? transform(text, { transforms: ['typescript'], disableESTransforms: true }).code
          : text
        const found = functionIn(parse(code, lenient))
        if (found) return { code, ...found }
      } catch (error) {
        const { loc, pos = 0 } = error as { loc?: { line: number }; pos?: number }
        errors.push({ message: messageOf(error), line: loc?.line ?? 1, reached: pos - before.length })
      }
    }
  }
  // The reading that got furthest is the one that was meant.
  const [furthest] = errors.sort((a, b) => b.reached - a.reached)
  if (!furthest || errors.length < frames.length * 2)
    throw new WorkbenchError('SyntaxError', 'This must be one function or method.')
  const line = Math.min(furthest.line, source.split('\n').length)
  throw new WorkbenchError('SyntaxError', `${furthest.message.replace(/ \(\d+:\d+\)$/, '')} (line ${line})`, {
    line,
  })
}

/** The names that it takes from outside, other than those that it only asks `typeof` about. */
export function requiredNames({ node }: Edited): string[] {
  const asked = new Set<string>()
  walk(node, (inner) => {
    if (
      inner.type === 'UnaryExpression' &&
      inner.operator === 'typeof' &&
      inner.argument.type === 'Identifier'
    )
      asked.add(inner.argument.name)
  })
  return variablesOf(node).free.filter((name) => !asked.has(name) && name !== node.id?.name)
}

/** Calls `receiver` with a factory of the new function. `aliases` has what a tool made of the source's names. */
export function editFactory(
  { code, node, isMethod }: Edited,
  old: FoundFunction,
  aliases: Record<string, string>,
  receiver: string,
): string {
  const text = new MagicString(code)
  const parents = new Map<AnyNode, AnyNode | undefined>()
  walk(node, (inner, parent) => parents.set(inner, parent))
  for (const use of variablesOf(node).freeUses) {
    if (!Object.hasOwn(aliases, use.name)) continue
    const parent = parents.get(use)
    const key = parent?.type === 'Property' && parent.shorthand ? `${use.name}:` : ''
    text.update(use.start, use.end, key + aliases[use.name])
  }
  // As in the declaration that it replaces, its name means the variable.
  if (node.id && node.id.name === variableOf(old) && old.node.type === 'FunctionDeclaration')
    text.remove(node.id.start, node.id.end)

  const lines = '\n'.repeat(code.slice(0, node.start).split('\n').length - 1)
  const body = lines + text.slice(node.start, node.end)
  const marks = `${node.async ? 'async ' : ''}${node.generator ? '*' : ''}`
  const name = JSON.stringify(slotNameOf(old) ?? 'method')
  const key = /^"[A-Za-z_$][\w$]*"$/.test(name) ? name.slice(1, -1) : name
  const made = isMethod ? `{__proto__:${hooks.home},${marks}${key}${body}}[${name}]` : body
  return `${receiver}(({home:${hooks.home}})=>(()=>{${old.strict ? '"use strict";' : ''}return(${made})})())`
}
