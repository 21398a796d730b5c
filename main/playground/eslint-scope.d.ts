declare module 'eslint-scope' {
  import type { Identifier, Node } from 'acorn'

  export interface Variable {
    name: string
    identifiers: Identifier[]
    defs: { node: Node; parent?: Node | null }[]
    references: { identifier: Identifier }[]
  }

  export interface Scope {
    variables: Variable[]
    /** References that this scope does not resolve. */
    through: { identifier: Identifier }[]
    childScopes: Scope[]
  }

  export function analyze(program: Node, options: object): { globalScope: Scope }
}
