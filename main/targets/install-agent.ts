import { setTimeout } from 'node:timers/promises'
import agentSource from 'virtual:agent-source'
import { WorkbenchError } from '../../shared/failure'
import { asOwnScript } from '../../shared/own-scripts'
import type { Connection } from '../cdp/connection'
import { connectionLimits } from '../cdp/limits'
import { advanceToMainScript, whenReady } from './readiness'
import { resultOf } from './replies'

/** Gives `old` where the agent's imports need the console's `require`, and that was not asked for. */
function installation(target: string, bindingName: string, hasConsole: boolean): string {
  const load = `(()=>{'use strict';${agentSource}\n})()`
  const install = `(require,module,send)=>{delete globalThis.${bindingName};${load};return module.exports.install(${JSON.stringify(target)},send)}`
  const code = hasConsole
    ? `(${install})(require,{},${bindingName})`
    : `globalThis.process?.getBuiltinModule?(${install})(process.getBuiltinModule,{},${bindingName}):'old'`
  return asOwnScript(whenReady(code), 'agent')
}

/** Starts the agent in a target. The evaluation's handle is never released: it is the agent's lease. */
export async function installAgent(
  connection: Connection,
  target: string,
  bindingName: string,
): Promise<void> {
  // Only as a last resort, since Node loads its module system for the console even while it is starting.
  let hasConsole = false
  const attempt = () =>
    connection.send('Runtime.evaluate', {
      expression: installation(target, bindingName, hasConsole),
      includeCommandLineAPI: hasConsole,
      silent: true,
      disableBreaks: true,
      objectGroup: 'agent',
    })
  // Context 1 is the thread's own. With none named, every vm context would get the binding too.
  const binding = connection.send('Runtime.addBinding', { name: bindingName, executionContextId: 1 })
  let wasBare = false
  for (const deadline = Date.now() + connectionLimits.replyTime; Date.now() < deadline; await setTimeout(5)) {
    const [response] = await Promise.all([attempt(), binding])
    const { objectId, value } = resultOf(response)
    if (typeof objectId === 'string') {
      if (wasBare) await connection.send('Debugger.disable')
      return
    }
    if (value === 'old' && !hasConsole) hasConsole = true
    else if (value === 'bare' && !wasBare) {
      wasBare = true
      await advanceToMainScript(connection)
    } else if (value !== 'busy' && value !== 'bare') break
  }
  throw new WorkbenchError(
    'AgentError',
    "The workbench's agent could not start in the target. Is it a Node.js program?",
  )
}
