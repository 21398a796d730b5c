import { WorkbenchError } from '../../shared/failure'

/** Whether V8 answered a request with an error, as opposed to not answering. */
export function isRefusal(error: unknown): boolean {
  return error instanceof WorkbenchError && error.name === 'ProtocolError'
}
