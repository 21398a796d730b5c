import type { z } from 'zod'

/** A command from the window (or a script) to the workbench. Its input is checked before it runs. */
export interface Command<Input extends z.ZodType = z.ZodType, Output = unknown> {
  readonly input: Input
  /** Carries the type alone. */
  readonly output?: Output
}

export function command<Output = void>() {
  return <Input extends z.ZodType>(input: Input): Command<Input, Output> => ({ input })
}

export type CommandTable = Record<string, Command>
export type OutputOf<C> = C extends Command<z.ZodType, infer Output> ? Output : never

export type Handlers<Table extends CommandTable> = {
  [Name in keyof Table]: (
    input: z.output<Table[Name]['input']>,
  ) => OutputOf<Table[Name]> | Promise<OutputOf<Table[Name]>>
}

/** A call from main into a target's agent. A target may be hostile, so its reply is what is checked. */
export interface AgentCall<Input = unknown, Reply extends z.ZodType = z.ZodType> {
  readonly reply: Reply
  /** Carries the type alone. */
  readonly input?: Input
}

export function agentCall<Input>() {
  return <Reply extends z.ZodType>(reply: Reply): AgentCall<Input, Reply> => ({ reply })
}

export type AgentInputOf<C> = C extends AgentCall<infer Input> ? Input : never

/** Synchronous, because they must also answer while the program is paused. */
export type AgentHandlers<Table extends Record<string, AgentCall>> = {
  [Name in keyof Table]: (input: AgentInputOf<Table[Name]>) => z.input<Table[Name]['reply']>
}

/** A question from the agent to main, such as `chest.fetch`. It is a command, sent from the other side. */
export const agentQuestion = command

/** An error as it crosses a process boundary. */
export interface Failure {
  name: string
  message: string
  /** Plain data that helps to recover, such as a free name to offer. */
  details?: Record<string, unknown>
}

export type Reply<T> = { ok: true; value: T } | { ok: false; failure: Failure }
