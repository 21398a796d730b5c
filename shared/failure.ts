import type { Failure } from './contract/define'

/** An error whose message is written for the person using the workbench. */
export class WorkbenchError extends Error {
  declare readonly details?: Record<string, unknown>

  constructor(name: string, message: string, details?: Record<string, unknown>) {
    super(message)
    this.name = name
    // Hidden, since a program that prints one of these has no use for it.
    Object.defineProperty(this, 'details', { value: details })
  }
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) }
  const details = error instanceof WorkbenchError ? error.details : undefined
  return { name: error.name, message: error.message, ...(details && { details }) }
}

export function fromFailure({ name, message, details }: Failure): WorkbenchError {
  return new WorkbenchError(name, message, details)
}

export function messageOf(error: unknown): string {
  return toFailure(error).message
}
