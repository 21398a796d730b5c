import {
  type FunctionOutline,
  type NodeKind,
  type NodeOutline,
  nodeKinds,
} from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import { type Reification, reificationsOf } from '../../../shared/links/reifications'
import { asWritten } from '../values/function-text'
import type { AstNode, NodeQuery } from './ast'
import type { MetaLink } from './meta-link'
import type { MetaLinks } from './meta-links'
import type { Reach } from './methods/reaches'

interface Tree {
  reach: Reach
  links: MetaLinks
  nodes: SyntaxNode[]
}

const queryFields = ['kind', 'name', 'source', 'line']

function matcherOf(query: NodeQuery): (node: AstNode) => boolean {
  const unknown =
    typeof query === 'object' && query !== null
      ? Object.keys(query).find((field) => !queryFields.includes(field))
      : query
  if (unknown !== undefined)
    throw refusal(
      `find() takes a function, or an object with any of: ${queryFields.join(', ')}. It got '${String(unknown)}'`,
    )
  const { kind, name, source, line } = query
  if (kind !== undefined && !nodeKinds.includes(kind))
    throw refusal(`There is no kind of node '${kind}'. The kinds are: ${nodeKinds.join(', ')}`)
  return (node) =>
    (kind === undefined || node.kind === kind) &&
    (name === undefined || node.name === name) &&
    (line === undefined || node.line === line) &&
    (source === undefined || node.source.includes(source))
}

class SyntaxNode implements AstNode {
  readonly kind: NodeKind
  readonly name: string | undefined
  readonly source: string
  readonly line: number
  readonly file: string
  readonly children: SyntaxNode[] = []
  readonly #tags = new Set<string>()
  readonly #tree: Tree
  readonly #id: number

  constructor(tree: Tree, id: number, outline: NodeOutline, text: string) {
    this.kind = outline.kind
    this.name = id === 0 ? tree.reach.name || outline.name : outline.name
    this.source = asWritten(text.slice(outline.start, outline.end))
    this.line = outline.range.line
    this.file = outline.range.file
    this.#tree = tree
    this.#id = id
  }

  get hasLink(): boolean {
    return this.#tree.reach.linked.sites[this.#id]?.all.some(({ node }) => node === this) ?? false
  }

  get availableReifications(): Reification[] {
    return reificationsOf(this.kind)
  }

  find(query: NodeQuery | ((node: AstNode) => unknown) = {}): AstNode[] {
    const within = (node: SyntaxNode): SyntaxNode[] => [node, ...node.children.flatMap(within)]
    return within(this).filter(typeof query === 'function' ? query : matcherOf(query))
  }

  link(link: MetaLink): Promise<{ notes: string[] }> {
    const { links, reach, nodes } = this.#tree
    // Not an async function, whose promise could not settle while the program is paused.
    try {
      return links.install(link, reach, this.#id, this, nodes[0] as SyntaxNode)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  tag(name = 'executed'): void {
    this.#tags.add(name)
  }

  hasTag(name = 'executed'): boolean {
    return this.#tags.has(name)
  }
}

/** The tree of a function whose outline is known. Gives the method's node. */
export function treeOf(reach: Reach, links: MetaLinks): AstNode {
  const { nodes, text } = reach.linked.outline as FunctionOutline
  const tree: Tree = { reach, links, nodes: [] }
  for (const [id, outline] of nodes.entries()) {
    const node = new SyntaxNode(tree, id, outline, text)
    tree.nodes.push(node)
    tree.nodes[outline.parent]?.children.push(node)
  }
  for (const { children } of tree.nodes) Object.freeze(children)
  return tree.nodes[0] as SyntaxNode
}
