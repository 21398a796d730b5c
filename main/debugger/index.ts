import type { Debugger } from './api'

export function createDebugger(_parts: object): Debugger {
  const running = { isPaused: () => false, frameOf: async () => undefined, variablesChanged: () => undefined }
  return { ...running, isDeclaredAround: async () => false, handlers: {} } as unknown as Debugger
}
