export const storeCommands = {}

export type StoreEvents = Record<never, never>

export const storeAgentCalls = {}

export const storeAgentEvents = {}

export const storeAgentQuestions = {}
