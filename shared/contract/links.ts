export const linkCommands = {}

export type LinkEvents = Record<never, never>

export const linkAgentCalls = {}

export const linkAgentEvents = {}

export const linkAgentQuestions = {}
