export const nodeKinds = ['method', 'statement', 'call', 'assignment', 'read', 'return'] as const
export type NodeKind = (typeof nodeKinds)[number]

export const controls = ['before', 'after', 'instead'] as const
export type Control = (typeof controls)[number]

/** In an original source. Lines and columns count from 1, and the end is exclusive. */
export interface SourceRange {
  file: string
  line: number
  column: number
  endLine: number
  endColumn: number
}

export interface NodeOutline {
  kind: NodeKind
  name?: string
  /** The index of the node around this one; -1 for the method. */
  parent: number
  /** Offsets in the function's text. */
  start: number
  end: number
  range: SourceRange
  /** Why a link cannot take this node's place. */
  irreplaceable?: string
}

/** A function's syntax tree as the agent gets it. A node's id is its index, and the method comes first. */
export interface FunctionOutline {
  text: string
  nodes: NodeOutline[]
  /** The empty string stands for a pattern, and a rest parameter starts with `...`. */
  parameters: string[]
  arrow: boolean
  /** The variable that the function's declaration binds, if any. */
  variable?: string
}

/** What the code at one node must be able to do for its links. */
export interface SitePlan {
  node: number
  instead: boolean
  /** Whether the variables around the node must be readable. */
  variables: boolean
  /** Code to evaluate at the node, by key. */
  expressions: Record<string, string>
}

/** All that a function must be compiled with. */
export interface Plan {
  sites: SitePlan[]
  /** The `#private` names whose every use goes through the agent. */
  privateNames: string[]
}
