import type { Protocol } from 'devtools-protocol'
import { z } from 'zod'
import { WorkbenchError } from '../../shared/failure'
import { targetLimits } from './limits'

export function malformed(cause: string): WorkbenchError {
  return new WorkbenchError(
    'MalformedReplyError',
    `The target sent a reply that makes no sense: ${cause.slice(0, 300)}`,
  )
}

export function check<Schema extends z.ZodType>(schema: Schema, data: unknown): z.output<Schema> {
  const checked = schema.safeParse(data)
  if (!checked.success) throw malformed(z.prettifyError(checked.error))
  return checked.data
}

/** Checks JSON text that came from a target. */
export function parseReply<Schema extends z.ZodType>(schema: Schema, text: unknown): z.output<Schema> {
  if (typeof text !== 'string') throw malformed('it is not text')
  if (text.length > targetLimits.agentMessageLength) throw malformed('it is too long')
  let data: unknown
  try {
    data = JSON.parse(text)
  } catch {
    throw malformed('it is not JSON')
  }
  return check(schema, data)
}

export function resultOf({
  result,
  exceptionDetails,
}: Protocol.Runtime.EvaluateResponse): Protocol.Runtime.RemoteObject {
  if (!exceptionDetails) return result ?? { type: 'undefined' }
  const [cause] = String(exceptionDetails.exception?.description ?? exceptionDetails.text).split('\n')
  throw new WorkbenchError(
    'AgentError',
    `The workbench's agent failed in the target: ${cause?.slice(0, 500)}`,
  )
}
