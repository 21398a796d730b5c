import type { Program } from '../support/program'

/** One debugger, attached to one program. */
export interface Session {
  whenPaused(): Promise<unknown>
  evaluate(code: string): Promise<unknown>
  /** Steps over, until the locals are listed. */
  step(): Promise<unknown>
  /** Evaluates `big`, and fetches its first 100 rows. */
  open(kind: string): Promise<unknown>
}

/** Starts a debugger, and hands `use` the way to attach it. */
export type Side = <Result>(
  use: (attach: (program: Program) => Promise<Session>) => Promise<Result>,
) => Promise<Result>
