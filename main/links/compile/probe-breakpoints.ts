import type { Protocol } from 'devtools-protocol'
import { asOwnScript } from '../../../shared/own-scripts'
import type { Connection } from '../../cdp/connection'
import type { Target } from '../../targets/target'
import type { Located } from '../code/code'
import { variableOf } from '../syntax/names'
import { probesCode } from './closure-frame'

/** What a function runs first is among its first few places: `for (const x of items())` starts at the second. */
const guardedPlaces = 16

/** V8 takes one breakpoint per spot. One column earlier, it slides to the same place. */
export function breakAt(
  connection: Connection,
  location: Protocol.Debugger.Location,
  condition?: string,
): Promise<string> {
  const at = async (columnNumber: number) =>
    (
      await connection.send('Debugger.setBreakpoint', {
        location: { scriptId: location.scriptId, lineNumber: location.lineNumber, columnNumber },
        condition,
      })
    ).breakpointId
  const column = location.columnNumber ?? 0
  return at(column).catch(() => at(Math.max(column - 1, 0)))
}

/**
 * A module's function has no wrapper yet to run the probe, and the event loop may never turn. The program's next
 * call gives as good a frame, if it is of the same closure. Jest and bundlers wrap a module in a function, so
 * there the variable has to tell.
 */
function sameClosureCode(found: Located['found'], probe: number): string {
  const variable = variableOf(found)
  if (variable === undefined) return 'false'
  if (found.ancestors.every(({ type }) => !/Function|Class|^For|While/.test(type))) return 'true'
  // A loop or an assignment may put many closures into one variable.
  if (found.ancestors.some(({ type }) => /^For|While|Assignment/.test(type))) return 'false'
  return `(()=>{try{return ${variable}===${probesCode}.functionOf(${probe},'original')}catch{return false}})()`
}

/** Adds breakpoints that stop the probe's call before it does anything. */
export async function guardFunction(
  target: Target,
  handle: string,
  { script, found }: Located,
  probe: number,
  ids: Set<string>,
): Promise<void> {
  const { connection, agent } = target
  const condition = asOwnScript(`${probesCode}.stops(${probe},${sameClosureCode(found, probe)})`, 'probe')
  const objectGroup = `links:probe:${probe}`
  const { lines } = found.script
  const [objectId, { locations }] = await Promise.all([
    agent.objectIdOf(handle, objectGroup),
    connection.send('Debugger.getPossibleBreakpoints', {
      start: { scriptId: script.id, ...lines.positionOf(found.node.body.start) },
      end: { scriptId: script.id, ...lines.positionOf(found.node.end) },
      restrictToFunction: true,
    }),
  ])
  const settings = await Promise.allSettled([
    connection
      .send('Debugger.setBreakpointOnFunctionCall', { objectId, condition })
      .then(({ breakpointId }) => breakpointId),
    ...locations.slice(0, guardedPlaces).map((location) => breakAt(connection, location, condition)),
  ])
  for (const setting of settings) if (setting.status === 'fulfilled') ids.add(setting.value)
  await connection.send('Runtime.releaseObjectGroup', { objectGroup })
  const failed = settings.find((setting) => setting.status === 'rejected')
  if (failed) throw failed.reason
}

/** Lets the agent tell whether breakpoints fire at the moment. */
export async function guardCanary({ connection }: Target): Promise<void> {
  const objectGroup = 'links:canary'
  const expression = asOwnScript(`${probesCode}.canary`, 'probe')
  const { result } = await connection.send('Runtime.evaluate', {
    expression,
    objectGroup,
    silent: true,
    disableBreaks: true,
  })
  const condition = asOwnScript(`${probesCode}.breakpointFired()`, 'probe')
  await connection.send('Debugger.setBreakpointOnFunctionCall', {
    objectId: result.objectId ?? '',
    condition,
  })
  await connection.send('Runtime.releaseObjectGroup', { objectGroup })
}

export async function removeBreakpoints(connection: Connection, ids: Set<string>): Promise<void> {
  const removed = [...ids].map((breakpointId) =>
    connection.send('Debugger.removeBreakpoint', { breakpointId }),
  )
  ids.clear()
  await Promise.all(removed)
}
