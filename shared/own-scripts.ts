/** Starts the URL of every script that the workbench compiles in a target, so that it can hide them. */
export const ownScriptPrefix = 'chest-workbench://'

/** The agent's one hidden global, through which generated code reaches it. */
export const agentGlobal = '__chestWorkbench'

export function asOwnScript(code: string, name: string): string {
  return `${code}\n//# sourceURL=${ownScriptPrefix}${name}\n`
}
