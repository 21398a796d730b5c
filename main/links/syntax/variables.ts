import type { AnyNode, Identifier, Node } from 'acorn'
import { analyze, type Scope } from 'eslint-scope'
import type { FunctionNode } from './tree'

export interface Variables {
  /** What the function declares that is in scope at an offset inside it. */
  declaredAt(offset: number): string[]
  /** Its uses of names from outside. */
  freeUses: Identifier[]
  free: string[]
}

export function variablesOf(node: FunctionNode): Variables {
  const statement = { type: 'ExpressionStatement', expression: { ...node, id: null } }
  const program = { ...node, type: 'Program', body: [statement] }
  const { globalScope } = analyze(program, { ecmaVersion: 2025, ignoreEval: true, fallback: 'iteration' })
  const freeUses = globalScope.through
    .map(({ identifier }) => identifier)
    .filter(({ name }) => name !== 'arguments')

  function declaredIn(scope: Scope, offset: number): string[] {
    const { start, end } = (scope as Scope & { block: Node }).block
    if (offset < start || offset > end) return []
    return [
      ...scope.variables.map(({ name }) => name),
      ...scope.childScopes.flatMap((inner) => declaredIn(inner, offset)),
    ]
  }

  return {
    freeUses,
    free: [...new Set(freeUses.map(({ name }) => name))],
    declaredAt: (offset) =>
      [...new Set(declaredIn(globalScope, offset))].filter((name) => name !== 'arguments'),
  }
}

/** What a block, a loop, a class or a function declares that is in scope at an offset inside it. */
export function declaredInside(node: AnyNode, offset: number): string[] {
  // A declaration's own name belongs to the scope around it.
  const inner = node.type.endsWith('Declaration')
    ? { ...node, type: node.type.replace('Declaration', 'Expression'), id: null }
    : node
  const { start, end, range } = node
  const body = { type: 'BlockStatement', body: [inner], start, end, range }
  return variablesOf({
    type: 'ArrowFunctionExpression',
    params: [],
    body,
    start,
    end,
    range,
  } as unknown as FunctionNode).declaredAt(offset)
}
