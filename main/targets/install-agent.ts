import { setTimeout } from 'node:timers/promises'
import agentSource from 'virtual:agent-source'
import { WorkbenchError } from '../../shared/failure'
import { asOwnScript } from '../../shared/own-scripts'
import type { Connection } from '../cdp/connection'
import { connectionLimits } from '../cdp/limits'
import { advanceToMainScript, whenReady } from './readiness'
import { resultOf } from './replies'

function installation(target: string, bindingName: string): string {
  const load = `(()=>{'use strict';${agentSource}\n})()`
  const install = `(require,module,send)=>{delete globalThis.${bindingName};${load};return module.exports.install(${JSON.stringify(target)},send)}`
  const code = `(${install})(globalThis.process?.getBuiltinModule??require,{},${bindingName})`
  return asOwnScript(whenReady(code), 'agent')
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
  let wasBare = false
  for (const deadline = Date.now() + connectionLimits.replyTime; Date.now() < deadline; await setTimeout(5)) {
    const [response] = await Promise.all([connection.send('Runtime.evaluate', request), binding])
    const { objectId, value } = resultOf(response)
    if (typeof objectId === 'string') {
      if (wasBare) await connection.send('Debugger.disable')
      return
    }
    if (value !== 'busy' && value !== 'bare') break
    if (value === 'busy' || wasBare) continue
    wasBare = true
    await advanceToMainScript(connection)
  }
  throw new WorkbenchError(
    'AgentError',
    "The workbench's agent could not start in the target. Is it a Node.js program?",
  )
}
