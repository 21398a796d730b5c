import type { Control } from '../../../../shared/links/outline'
import type { Reification } from '../../../../shared/links/reifications'
import type { AstNode } from '../ast'
import type { Hit } from './hit'

/** The part of a link that a hit touches. */
export interface LinkState {
  hits: number
  /** Whether its condition or its meta-object is running. */
  running: boolean
  /** Called before either of them runs. */
  wake(): void
  /** Its condition or meta-object threw. */
  fail(error: unknown): void
}

/** What a link does on one node. */
export interface Behaviour {
  control: Control
  test: ((hit: Hit) => unknown) | undefined
  run: (hit: Hit) => unknown
  uses: ReadonlySet<Reification>
  /** Code to compile into the node, by key. */
  expressions: Record<string, string>
  metalevel: boolean
}

/** One link on one node. */
export interface Attachment extends Behaviour {
  readonly link: LinkState
  readonly node?: AstNode
  /** Whether it is for the object that a method runs on. Left out, it is for all. */
  admits: ((owner: unknown) => boolean) | undefined
  silent: boolean
  /** Called once it has passed its condition, before its meta-object runs. */
  onFire: (() => void) | undefined
}
