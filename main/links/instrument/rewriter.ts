import type { AnyNode, MemberExpression } from 'acorn'
import type { SitePlan } from '../../../shared/links/outline'
import type { Writer } from './writer'

/** What generated code calls the things that the agent hands to it. The debugger hides these names. */
export const hooks = {
  sites: '__chestSites',
  apply: '__chestApply',
  construct: '__chestConstruct',
  callable: '__chestCallable',
  member: '__chestMember',
  home: '__chestHome',
} as const

/** The parameter of the small functions that read or write on behalf of a hit. */
export const hitParameter = '__chestHit'

/** What the rules for each kind of node work with. */
export interface Rewriter {
  readonly out: Writer
  readonly text: string
  parentOf(node: AnyNode): AnyNode | undefined
  /** The plan for an expression that has links. */
  siteOf(node: AnyNode): SitePlan | undefined
  isRedirected(member: MemberExpression): boolean
  /** Writes a node, with all its links. */
  emit(node: AnyNode): void
  /** Writes a node in parentheses. */
  emitValue(node: AnyNode): void
  /** A new variable of the function being written. */
  temporary(): string
  /** Code that starts a hit on a site. */
  hitOn(site: SitePlan, node: AnyNode): string
  /** From here on, a node is written as the variable that holds its value. */
  hold(node: AnyNode, variable: string): void
  /** Optional calls whose callee has been evaluated, with the variable that has it. */
  readonly preparedCalls: Map<AnyNode, string>
}
