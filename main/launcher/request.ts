import type { Launch } from '../../shared/contract/targets'

/** A target named on the command line, as the command that opens it. */
export type Opening =
  | { command: 'targets.attach'; input: { address: string } }
  | { command: 'targets.launch'; input: Launch }
  | { command: 'targets.demo'; input: Record<string, never> }

/** What the launcher asks of the app. */
export interface AppRequest {
  dataDir: string
  open?: Opening
}

/** The request travels in the environment, since Chromium would read a script's flags as its own. */
export function environmentFor(
  request: AppRequest,
  base: NodeJS.ProcessEnv = process.env,
): NodeJS.ProcessEnv {
  // Editors built on Electron leave the first in their terminals, and it would start a bare Node.
  const { ELECTRON_RUN_AS_NODE: _asNode, ELECTRON_RENDERER_URL: _devServer, ...env } = base
  return { ...env, CHEST_REQUEST: JSON.stringify(request), CHEST_NODE: base.CHEST_NODE || process.execPath }
}

/** Removes the request as it reads it, so that launched programs do not inherit it. */
export function takeRequest(env: NodeJS.ProcessEnv): AppRequest | undefined {
  const text = env.CHEST_REQUEST
  delete env.CHEST_REQUEST
  return text ? JSON.parse(text) : undefined
}
