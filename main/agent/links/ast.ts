import type { NodeKind } from '../../../shared/links/outline'
import type { Reification } from '../../../shared/links/reifications'
import { attachedAgent } from '../core/presence'
import type { MetaLink } from './meta-link'

export interface NodeQuery {
  kind?: NodeKind
  name?: string
  /** Text that the node's source contains. */
  source?: string
  line?: number
}

/** A node of a method's syntax tree, as it stands in the original source. */
export interface AstNode {
  readonly kind: NodeKind
  /** What is called, assigned or read; a method's own name. */
  readonly name: string | undefined
  readonly source: string
  readonly file: string
  readonly line: number
  readonly children: readonly AstNode[]
  readonly hasLink: boolean
  readonly availableReifications: Reification[]
  /** This node and those inside it that match, in source order. */
  find(query?: NodeQuery | ((node: AstNode) => unknown)): AstNode[]
  /** Resolves once the link is live, with notes on callers that it cannot see. */
  link(link: MetaLink): Promise<{ notes: string[] }>
  tag(name?: string): void
  hasTag(name?: string): boolean
}

export interface AstProvider {
  ast(subject: unknown, selector?: string | symbol): Promise<AstNode>
}

/** The tree of the method in one of `subject`'s slots; with no selector, of the function `subject` itself. */
export function astOf(subject: unknown, selector?: string | symbol): Promise<AstNode> {
  const provider = attachedAgent()?.exposed.links as AstProvider | undefined
  if (!provider)
    return Promise.reject(new Error('ast() needs Chest Workbench to be attached to this process'))
  return provider.ast(subject, selector)
}
