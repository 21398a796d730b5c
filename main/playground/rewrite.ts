import type { AnyNode, Identifier, ImportDeclaration, MemberExpression, Node } from 'acorn'
import { fullAncestor } from 'acorn-walk'
import MagicString from 'magic-string'
import { generatedNames } from '../../shared/playground/generated-names'
import { type Names, namesIn } from './free-names'
import type { Parsed } from './parse'

const { run, scope, callees, types, guard } = generatedNames

/** The agent's method behind the accessors of each generated object. */
export const lookupMethods = { [scope]: 'read', [callees]: 'callee', [types]: 'readOrUndefined' } as const

export interface RewriteOptions {
  /** One expression: no loop guards and no result to keep. */
  expression: boolean
  /** Leave `object.#name` to V8, which is faster but allows it only inside the class. */
  nativePrivates: boolean
  /** Reads each name in place, as this gives it, since making an accessor counts as a side effect. */
  readInPlace?(method: string, name: string): string
}

export interface Rewritten {
  text: MagicString
  /** The names that each generated object needs an accessor for. */
  used: Record<typeof scope | typeof callees | typeof types, Set<string>>
  awaits: 'never' | 'asYield' | 'natively'
  usesArguments: boolean
}

const isFunction = ({ type }: Node): boolean => type.includes('Function') || type === 'StaticBlock'
const isLoop = ({ type }: Node): boolean => /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(type)
const isCall = ({ type }: Node): boolean => type === 'CallExpression' || type === 'NewExpression'

function isCallee(node: Node, parent: AnyNode | undefined): boolean {
  return (
    (parent?.type === 'CallExpression' && parent.callee === node) ||
    (parent?.type === 'TaggedTemplateExpression' && parent.tag === node)
  )
}

/** Visits children before parents, so that an outer insertion lands outside an inner one at the same place. */
class Rewriter {
  readonly text: MagicString
  readonly used: Rewritten['used'] = { [scope]: new Set(), [callees]: new Set(), [types]: new Set() }
  readonly names: Names
  awaits: Rewritten['awaits'] = 'never'

  constructor(
    private readonly parsed: Parsed,
    private readonly options: RewriteOptions,
  ) {
    this.text = new MagicString(parsed.code)
    this.names = namesIn(parsed.program)
    fullAncestor(parsed.program, (node, _state, path) => {
      if (node.type === 'ForOfStatement' && node.await && !path.some(isFunction)) this.awaits = 'natively'
    })
    fullAncestor(parsed.program, (node, _state, path) => this.#visit(node, path.slice(0, -1)))
  }

  #wrap(node: Node, before: string, after: string): void {
    this.text.prependRight(node.start, before).appendLeft(node.end, after)
  }

  #visit(node: AnyNode, ancestors: AnyNode[]): void {
    const parent = ancestors.at(-1)
    if (node.type === 'Identifier' && this.names.references.has(node)) this.#name(node, ancestors)
    if (node.type === 'MemberExpression') this.#privateMember(node, ancestors)
    if (this.options.expression) return

    if (node.type === 'ImportExpression') this.text.prependRight(node.start, `${run}.`)
    if (node.type === 'MetaProperty' && node.meta.name === 'import')
      this.text.update(node.start, node.end, `${run}.meta`)
    if (isLoop(node)) this.#guardLoop(node, ancestors)
    if (!ancestors.some(isFunction)) this.#topLevel(node, ancestors)
    if (parent?.type === 'Program')
      this.text.prependRight(node.start, `;${run}.line=${node.loc?.start.line};`)
  }

  #name(node: Identifier, ancestors: AnyNode[]): void {
    const parent = ancestors.at(-1)
    const isTypeOf = parent?.type === 'UnaryExpression' && parent.operator === 'typeof'
    const holder = isCallee(node, parent) ? callees : isTypeOf ? types : scope
    // The walker leaves a pattern's properties out of the ancestors, so those are found through the pattern.
    const properties = ancestors
      .slice(-3)
      .flatMap((near) => (near.type === 'ObjectPattern' ? near.properties : [near]))
    const isShorthand = properties.some(
      (near) => near.type === 'Property' && near.shorthand && near.start === node.start,
    )
    const inPlace = this.options.readInPlace?.(lookupMethods[holder], node.name)
    if (inPlace) this.text.update(node.start, node.end, inPlace)
    else this.used[holder].add(node.name)
    this.text.prependRight(node.start, `${isShorthand ? `${node.name}:` : ''}${inPlace ? '' : `${holder}.`}`)
  }

  #privateMember(node: MemberExpression, ancestors: AnyNode[]): void {
    const { property } = node
    if (property.type !== 'PrivateIdentifier' || this.options.nativePrivates) return
    if (ancestors.some(({ type }) => type === 'ClassBody')) return
    const dot = this.parsed.code.lastIndexOf(node.optional ? '?.' : '.', property.start)
    const part = isCallee(node, ancestors.at(-1)) ? 'callee' : 'value'
    this.text.prependRight(node.start, `${run}.member(`)
    this.text.update(
      dot,
      node.end,
      `,'#${property.name}',${node.optional})${node.optional ? '?.' : '.'}${part}`,
    )
  }

  #guardLoop(loop: AnyNode, ancestors: AnyNode[]): void {
    const { body } = loop as AnyNode & { body: Node }
    if (body.type === 'BlockStatement') this.text.appendLeft(body.start + 1, `${guard}();`)
    else this.#wrap(body, `{/*${run}*/${guard}();`, `/*${run}*/}`)
    // A label must stay directly before its loop.
    const labels = ancestors.slice(ancestors.findLastIndex(({ type }) => type !== 'LabeledStatement') + 1)
    this.#wrap(labels[0] ?? loop, `{const ${guard}=${run}.guard();`, `/*${run}*/}`)
  }

  #declarations(node: Node, isMethod = false): string[] {
    return (this.names.declaredBy.get(node) ?? []).map(
      (name) => `${run}.declare('${name}',${name},${isMethod})`,
    )
  }

  #awaited(): [before: string, after: string] {
    if (this.awaits === 'natively') return [`${run}.awaited(await(`, '))']
    this.awaits = 'asYield'
    return [`${run}.awaited(yield(`, '))']
  }

  #topLevel(node: AnyNode, ancestors: AnyNode[]): void {
    const { text } = this
    switch (node.type) {
      case 'AwaitExpression': {
        const [before, after] = this.#awaited()
        text.update(node.start, node.start + 'await'.length, before).appendLeft(node.end, after)
        break
      }
      case 'ExpressionStatement':
        if (isCall(node.expression)) this.#wrap(node.expression, `${run}.own(`, ')')
        if (
          (ancestors[1] ?? node) ===
          this.parsed.program.body.findLast(({ type }) => type !== 'EmptyStatement')
        ) {
          this.#wrap(node.expression, `${run}.value=(`, ')')
        }
        break
      case 'VariableDeclarator':
        if (node.init && isCall(node.init)) this.#wrap(node.init, `${run}.own(`, ')')
        for (const call of this.#declarations(node)) text.appendLeft(node.end, `,{}=${call}`)
        break
      case 'FunctionDeclaration':
        for (const call of this.#declarations(node, true)) text.prepend(`${call};`)
        break
      case 'ClassDeclaration':
        for (const call of this.#declarations(node)) text.appendLeft(node.end, `;${call};`)
        break
      case 'ImportDeclaration':
        this.#import(node)
        break
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        text.update(node.start, node.declaration?.start ?? node.end, ' ')
        break
    }
  }

  #import(node: ImportDeclaration): void {
    const source = JSON.stringify(node.source.value)
    const declarations = node.specifiers.map((specifier) => {
      const imported = specifier.type === 'ImportSpecifier' ? specifier.imported : undefined
      const exported = JSON.stringify(
        imported?.type === 'Literal' ? imported.value : (imported?.name ?? 'default'),
      )
      const value =
        specifier.type === 'ImportNamespaceSpecifier'
          ? 'module'
          : `${run}.exportOf(module,${exported},${source})`
      return `${run}.declare('${specifier.local.name}',${value});`
    })
    const attributes = node.attributes.map(({ start, end }) => this.parsed.code.slice(start, end))
    const [before, after] = this.#awaited()
    const lines = '\n'.repeat((node.loc?.end.line ?? 0) - (node.loc?.start.line ?? 0))
    const loading = `${before}${run}.import(${source},{with:{${attributes.join()}}})${after}`
    this.text.update(node.start, node.end, `{const module=${loading};${declarations.join('')}}${lines}`)
  }
}

/** Rewrites code so that the agent finds its names and holds what it declares. Lines stay where they were. */
export function rewrite(parsed: Parsed, options: RewriteOptions): Rewritten {
  const { text, used, awaits, names } = new Rewriter(parsed, options)
  return { text, used, awaits, usesArguments: names.usesArguments }
}
