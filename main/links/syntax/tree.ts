import type {
  AnonymousFunctionDeclaration,
  AnyNode,
  ArrowFunctionExpression,
  FunctionDeclaration,
  FunctionExpression,
} from 'acorn'

export type FunctionNode =
  FunctionDeclaration | AnonymousFunctionDeclaration | FunctionExpression | ArrowFunctionExpression

export function isFunction(node: AnyNode): node is FunctionNode {
  return (
    node.type === 'FunctionDeclaration' ||
    node.type === 'FunctionExpression' ||
    node.type === 'ArrowFunctionExpression'
  )
}

export function isClass(node: AnyNode): boolean {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression'
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value && 'start' in value
}

/** In source order. A shorthand property's key is left out, since its value has the same text. */
export function childrenOf(node: AnyNode): AnyNode[] {
  if (node.type === 'Property' && node.shorthand) return [node.value]
  return Object.values(node)
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start)
}

/** Visits `root` and what is in it, parents first. `false` skips what is inside a node. */
export function walk(root: AnyNode, visit: (node: AnyNode, parent?: AnyNode) => unknown): void {
  const waiting: [AnyNode, AnyNode?][] = [[root]]
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, parent] = next
    if (visit(node, parent) === false) continue
    for (const child of childrenOf(node).reverse()) waiting.push([child, node])
  }
}

/** The nodes that contain an offset, outermost first. */
export function pathTo(root: AnyNode, offset: number): AnyNode[] {
  const path: AnyNode[] = []
  for (let node: AnyNode | undefined = root; node; ) {
    path.push(node)
    node = childrenOf(node).findLast((child) => child.start <= offset && offset < child.end)
  }
  return path
}
