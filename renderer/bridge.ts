import type { CommandInput, CommandName, CommandOutput, EventName, Events } from '../shared/contract'
import type { Bridge } from '../shared/contract/bridge'
import { fromFailure } from '../shared/failure'

declare global {
  interface Window {
    workbench: Bridge<File>
  }
}

type Listener = (payload: never) => void
type InputArgument<Name extends CommandName> =
  Record<string, never> extends CommandInput<Name>
    ? [input?: CommandInput<Name>]
    : [input: CommandInput<Name>]

const listeners = new Map<string, Set<Listener>>()

/** Runs a command in main. It rejects with a `WorkbenchError` that has the failure's name and details. */
export async function call<Name extends CommandName>(
  name: Name,
  ...[input]: InputArgument<Name>
): Promise<CommandOutput<Name>> {
  const reply = await window.workbench.call(name, input ?? {})
  if (!reply.ok) throw fromFailure(reply.failure)
  return reply.value as CommandOutput<Name>
}

/** Listens to an event from main, until the returned function is called. */
export function on<Name extends EventName>(
  event: Name,
  listener: (payload: Events[Name]) => void,
): () => void {
  if (listeners.size === 0) window.workbench.listen(deliver)
  const ofEvent = listeners.get(event) ?? new Set()
  listeners.set(event, ofEvent.add(listener))
  return () => void ofEvent.delete(listener)
}

function deliver(event: string, payload: unknown): void {
  for (const listener of [...(listeners.get(event) ?? [])]) {
    try {
      listener(payload as never)
    } catch (error) {
      // One failing feature must not keep the event from the others.
      reportError(error)
    }
  }
}

/** The path of a file that was dropped on a window; empty if it is not on a disk. */
export function pathOfFile(file: File): string {
  return window.workbench.pathOf(file)
}

export function isMac(): boolean {
  return window.workbench.platform === 'darwin'
}
