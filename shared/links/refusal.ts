import { WorkbenchError } from '../failure'

export function refusal(message: string): WorkbenchError {
  return new WorkbenchError('MetaLinkError', message)
}
