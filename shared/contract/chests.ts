export const chestCommands = {}

export type ChestEvents = Record<never, never>

export const chestAgentCalls = {}

export const chestAgentEvents = {}

export const chestAgentQuestions = {}
