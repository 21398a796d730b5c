import type { Identifier, Node, Program, VariableDeclarator } from 'acorn'
import { simple } from 'acorn-walk'
import { analyze, type Variable } from 'eslint-scope'

const leftToTheLanguage = new Set(['undefined', 'NaN', 'Infinity', 'eval', 'arguments'])

export interface Names {
  /** Uses of names that the code does not declare, or declares at its top level. */
  references: Set<Identifier>
  /** The top-level names that each declarator, function, class or import specifier declares. */
  declaredBy: Map<Node, string[]>
  usesArguments: boolean
}

/** In `const { a, b = a } = …`, the second `a` is read before the declarator has become bindings. */
function isInOwnPattern(identifier: Identifier, variable: Variable): boolean {
  return variable.defs.some(({ node }) => {
    const pattern = node.type === 'VariableDeclarator' ? (node as VariableDeclarator).id : undefined
    return pattern !== undefined && identifier.start >= pattern.start && identifier.end <= pattern.end
  })
}

export function namesIn(program: Program): Names {
  const options = { ecmaVersion: 2024, sourceType: 'module', ignoreEval: true, fallback: 'iteration' }
  const [topLevel] = analyze(program, options).globalScope.childScopes
  const free = (topLevel?.through ?? []).map(({ identifier }) => identifier)
  const references = new Set(free.filter(({ name }) => !leftToTheLanguage.has(name)))
  const declaredBy = new Map<Node, string[]>()

  // The head of `for (var key in …)` has no room for a second declarator, so its names stay with the run.
  const loopHeads = new Set<Node | null | undefined>()
  simple(program, {
    ForInStatement: ({ left }) => loopHeads.add(left),
    ForOfStatement: ({ left }) => loopHeads.add(left),
  })

  for (const variable of topLevel?.variables ?? []) {
    if (variable.defs.some(({ parent }) => loopHeads.has(parent))) continue
    for (const { node } of variable.defs)
      declaredBy.set(node, [...(declaredBy.get(node) ?? []), variable.name])
    for (const { identifier } of variable.references) {
      if (!isInOwnPattern(identifier, variable)) references.add(identifier)
    }
  }
  return { references, declaredBy, usesArguments: free.some(({ name }) => name === 'arguments') }
}
