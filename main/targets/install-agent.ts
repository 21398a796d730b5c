import { setTimeout } from 'node:timers/promises'
import agentSource from 'virtual:agent-source'
import { WorkbenchError } from '../../shared/failure'
import { asOwnScript } from '../../shared/own-scripts'
import type { Connection } from '../cdp/connection'
import { connectionLimits } from '../cdp/limits'
import { resultOf } from './replies'

/**
 * A message can interrupt Node while it loads one of its own modules, and the agent's imports would then find
 * that module half made. Sent as source, so it uses nothing from outside itself.
 */
function isLoadingBuiltIn(): boolean {
  const names = ['prepareStackTrace', 'stackTraceLimit'] as const
  const originals = names.map((name) => Object.getOwnPropertyDescriptor(Error, name))
  const replacements = [
    (_error: Error, sites: NodeJS.CallSite[]) => sites.map((site) => site.getFunctionName()).join(),
    200,
  ]
  for (const [at, name] of names.entries())
    Reflect.defineProperty(Error, name, { value: replacements[at], configurable: true })
  try {
    return `${new Error().stack}`.includes('compileForInternalLoader')
  } finally {
    for (const [at, name] of names.entries()) {
      const original = originals[at]
      if (original) Reflect.defineProperty(Error, name, original)
      else Reflect.deleteProperty(Error, name)
    }
  }
}

function installation(target: string, bindingName: string): string {
  const load = `(()=>{'use strict';${agentSource}\n})()`
  const install = `(require,module,send)=>{delete globalThis.${bindingName};${load};return module.exports.install(${JSON.stringify(target)},send)}`
  const code = `(${isLoadingBuiltIn})()||(${install})(globalThis.process?.getBuiltinModule??require,{},${bindingName})`
  return asOwnScript(code, 'agent')
}

/** Starts the agent in a target. The evaluation's handle is never released: it is the agent's lease. */
export async function installAgent(
  connection: Connection,
  target: string,
  bindingName: string,
): Promise<void> {
  const request = {
    expression: installation(target, bindingName),
    includeCommandLineAPI: true,
    silent: true,
    disableBreaks: true,
    objectGroup: 'agent',
  }
  // Context 1 is the thread's own. With none named, every vm context would get the binding too.
  const binding = connection.send('Runtime.addBinding', { name: bindingName, executionContextId: 1 })
  for (const deadline = Date.now() + connectionLimits.replyTime; Date.now() < deadline; await setTimeout(5)) {
    const [response] = await Promise.all([connection.send('Runtime.evaluate', request), binding])
    const { objectId, value } = resultOf(response)
    if (typeof objectId === 'string') return
    if (value !== true) break
  }
  throw new WorkbenchError(
    'AgentError',
    "The workbench's agent could not start in the target. Is it a Node.js program?",
  )
}
