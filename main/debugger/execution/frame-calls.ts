import type { Protocol } from 'devtools-protocol'
import { z } from 'zod'
import { WorkbenchError } from '../../../shared/failure'
import { agentGlobal, asOwnScript } from '../../../shared/own-scripts'
import { valueSchema } from '../../../shared/values/schemas'
import type { Owner, Value } from '../../../shared/values/value'
import type { Target } from '../../targets/target'
import type { ProgramFrame } from './frames'

type Argument = Protocol.Runtime.CallArgument

const namesSchema = z.array(z.array(z.string()))

export function argumentOf({
  objectId,
  unserializableValue,
  value,
}: Protocol.Runtime.RemoteObject): Argument {
  if (objectId !== undefined) return { objectId }
  return unserializableValue === undefined ? { value } : { unserializableValue }
}

/** Calls the agent's `PauseScopes` from a frame's own context, the only one where its handles are good. */
export async function callScopes<Reply>(
  { agent, connection }: Target,
  { script, callFrame }: ProgramFrame,
  method: 'list' | 'names' | 'keep',
  args: Argument[],
  reply: z.ZodType<Reply>,
): Promise<Reply> {
  if (script.inVmContext) await agent.reach(script.contextId)
  const body = `function (...args) { return ${agentGlobal}.scopes.${method}(...args) }`
  const { result, exceptionDetails } = await connection.send('Runtime.callFunctionOn', {
    objectId: callFrame.scopeChain[0]?.object.objectId,
    functionDeclaration: asOwnScript(body, 'scopes'),
    arguments: args,
    returnByValue: true,
    silent: true,
  })
  const parsed = reply.safeParse(result?.value)
  if (parsed.success && !exceptionDetails) return parsed.data
  const cause =
    exceptionDetails?.exception?.description?.slice(0, 300) ?? 'The reply is not what was asked for.'
  throw new WorkbenchError('VariablesError', `The frame's variables cannot be read. ${cause}`)
}

/** The names that each scope declares. The global scope counts as declaring none. */
export function variableNamesOf(
  target: Target,
  frame: ProgramFrame,
  scopes: Protocol.Debugger.Scope[],
): Promise<string[][]> {
  const objects = scopes.filter(({ type }) => type !== 'global').map(({ object }) => argumentOf(object))
  return callScopes(target, frame, 'names', objects, namesSchema)
}

export function keepValue(
  target: Target,
  frame: ProgramFrame,
  owner: Owner,
  remote: Protocol.Runtime.RemoteObject,
): Promise<Value> {
  return callScopes(target, frame, 'keep', [{ value: owner }, argumentOf(remote)], valueSchema)
}
