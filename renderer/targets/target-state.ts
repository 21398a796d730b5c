import type { TargetInfo } from '../../shared/contract/targets'
import type { Tone } from '../ui/controls'

export interface StateLook {
  tone: Tone
  hollow: boolean
  word: string
}

export function lookOf(target: TargetInfo, paused: boolean): StateLook {
  if (target.state === 'ended') return { tone: 'plain', hollow: true, word: 'ended' }
  if (target.state === 'unresponsive') return { tone: 'danger', hollow: false, word: 'not answering' }
  return paused
    ? { tone: 'accent', hollow: false, word: 'paused' }
    : { tone: 'good', hollow: false, word: 'running' }
}

export function factsOf({ nodeVersion, pid, address }: TargetInfo): string {
  return `Node ${nodeVersion} · pid ${pid} · ${address}`
}

export function endingOf(target: TargetInfo): string | undefined {
  if (target.state !== 'ended') return undefined
  return `${target.reason}${target.reattaching ? ' When it runs again, the workbench attaches by itself.' : ''}`
}
