import type { FunctionOutline, NodeOutline, SourceRange } from '../../../shared/links/outline'
import { generatedNames } from '../../../shared/playground/generated-names'
import { nameOf, parametersOf, slotNameOf, titleOf, variableOf } from '../syntax/names'
import { type FunctionNodes, nodesOf, type SyntaxNode } from '../syntax/nodes'
import { type FoundFunction, textRangeOf } from '../syntax/parse'
import { whyIrreplaceable } from '../syntax/replaceable'
import { pairNodes } from './originals'

/** A function as a person wrote it. */
export interface Written {
  found: FoundFunction
  /** Set when a source map led here. */
  toOriginal?: (offset: number) => number | undefined
  rangeOf(start: number, end: number): SourceRange
}

/** `nodes` has the generated code of the outline's nodes, in the same order. */
export interface Outlined extends FunctionNodes {
  outline: FunctionOutline
  /** `Cart.total`, as the source has it. */
  title: string
}

const playgroundNames = new Set<string | undefined>(Object.values(generatedNames))

/** The playground's rewriter adds code to the functions that are declared there. */
function isWritten({ syntax }: SyntaxNode): boolean {
  const inner =
    syntax.type === 'ExpressionStatement'
      ? syntax.expression
      : syntax.type === 'VariableDeclaration'
        ? syntax.declarations[0]
        : syntax
  const guards =
    inner?.type === 'CallExpression' &&
    inner.callee.type === 'MemberExpression' &&
    nameOf(inner.callee.object) === generatedNames.run
  return !guards && !playgroundNames.has(inner && nameOf(inner))
}

function irreplaceableOf({ kind, syntax }: SyntaxNode): string | undefined {
  if (kind === 'statement') return whyIrreplaceable(syntax)
  if (kind !== 'return') return undefined
  const value = syntax.type === 'ReturnStatement' ? syntax.argument : syntax
  return value ? whyIrreplaceable(value) : undefined
}

export function outlineOf(found: FoundFunction, written: Written): Outlined {
  const { nodes: all, privateUses } = nodesOf(found.node)
  const [method, ...inner] = all as [SyntaxNode, ...SyntaxNode[]]
  const pairs = written.toOriginal && pairNodes(inner, nodesOf(written.found.node).nodes, written.toOriginal)
  const nodes = [method, ...inner.filter((node) => (pairs ? pairs.has(node) : isWritten(node)))]
  const ids = new Map(nodes.map((node, id) => [node, id]))
  const whole = textRangeOf(written.found)

  function parentOf({ parent }: SyntaxNode): number {
    return parent ? (ids.get(parent) ?? parentOf(parent)) : -1
  }

  function describe(node: SyntaxNode): NodeOutline {
    const { kind } = node
    const { syntax } = pairs?.get(node) ?? node
    const { start, end } = kind === 'method' ? whole : syntax
    const ownName = slotNameOf(written.found) ?? variableOf(written.found) ?? written.found.node.id?.name
    return {
      kind,
      name:
        kind === 'method'
          ? ownName
          : kind === 'statement' || kind === 'return'
            ? undefined
            : (nameOf(syntax) ?? nameOf(node.syntax)),
      parent: parentOf(node),
      start: start - whole.start,
      end: end - whole.start,
      range: written.rangeOf(start, end),
      irreplaceable: irreplaceableOf(node),
    }
  }

  const outline: FunctionOutline = {
    text: written.found.script.lines.text.slice(whole.start, whole.end),
    nodes: nodes.map(describe),
    parameters: parametersOf(written.found),
    arrow: found.node.type === 'ArrowFunctionExpression',
    variable: variableOf(found) && (variableOf(written.found) ?? variableOf(found)),
  }
  return { nodes, privateUses, outline, title: titleOf(written.found) }
}
