import { type Node, type Options, parse } from 'acorn'
import { analyze, type Scope as BareScope } from 'eslint-scope'

type Scope = BareScope & { block: Node; variableScope: Scope }

/** A variable of the generated code. Offsets are into the whole script. */
export interface Variable {
  name: string
  declarations: number[]
  uses: number[]
  /** The function that it belongs to, or the whole of what was analysed. */
  owner: { start: number; end: number }
  /** Declared outside the analysed code, or nowhere. */
  free: boolean
}

/** The variables in scope at an offset, innermost first. One that is shadowed is listed too. */
export type VariablesAt = (offset: number) => Variable[]

const lenient: Options = {
  ecmaVersion: 'latest',
  ranges: true,
  allowReturnOutsideFunction: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
}

/** V8 gives a function's range from its parameters, so the text lacks whatever came before them. */
const functionHeads = ['(async function*', '(function', '(async ', '(']

function scopesOf(code: string, sourceType: 'script' | 'module'): Scope[] | undefined {
  let program: Node
  try {
    program = parse(code, { ...lenient, sourceType })
  } catch {
    // Newer syntax than the parser knows, or the wrong head: names then stay as generated.
    return undefined
  }
  const options = { ecmaVersion: 2025, sourceType, nodejsScope: sourceType === 'script', ignoreEval: true }
  const withInner = (scope: BareScope): Scope[] => [scope as Scope, ...scope.childScopes.flatMap(withInner)]
  return withInner(analyze(program, { ...options, fallback: 'iteration' }).globalScope)
}

function lookUpIn(scopes: Scope[], shift: number): VariablesAt {
  const startOf = (node: Node) => node.start + shift
  const rangeOf = ({ block }: Scope) =>
    block.type === 'Program'
      ? { start: 0, end: Number.POSITIVE_INFINITY }
      : { start: startOf(block), end: block.end + shift }

  const listed = scopes.map((scope) => ({
    ...rangeOf(scope),
    variables: scope.variables.map(({ name, identifiers, references }) => ({
      name,
      declarations: identifiers.map(startOf),
      uses: references.map(({ identifier }) => startOf(identifier)),
      owner: rangeOf(scope.variableScope),
      free: false,
    })),
  }))
  const free = new Map<string, Variable>()
  for (const { identifier } of scopes[0]?.through ?? []) {
    const { name } = identifier
    const owner = { start: 0, end: Number.POSITIVE_INFINITY }
    const variable: Variable = free.get(name) ?? { name, declarations: [], uses: [], owner, free: true }
    variable.uses.push(startOf(identifier))
    free.set(name, variable)
  }
  return (offset) => {
    const around = listed.filter(({ start, end }) => start <= offset && offset < end).reverse()
    return [...around.flatMap(({ variables }) => variables), ...free.values()]
  }
}

export function analyseScript(code: string, isModule: boolean): VariablesAt | undefined {
  const scopes = scopesOf(code, isModule ? 'module' : 'script')
  return scopes && lookUpIn(scopes, 0)
}

export function analyseFunction(code: string, start: number, end: number): VariablesAt | undefined {
  for (const head of functionHeads) {
    const scopes = scopesOf(`${head}${code.slice(start, end)})`, 'script')
    if (scopes) return lookUpIn(scopes, start - head.length)
  }
  return undefined
}
