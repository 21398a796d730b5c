export const inspectorCommands = {}

export type InspectorEvents = Record<never, never>

export const inspectorAgentCalls = {}

export const inspectorAgentEvents = {}

export const inspectorAgentQuestions = {}
