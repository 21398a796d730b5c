export const debuggerCommands = {}

export type DebuggerEvents = Record<never, never>

export const debuggerAgentCalls = {}

export const debuggerAgentEvents = {}

export const debuggerAgentQuestions = {}
