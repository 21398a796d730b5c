import type { Protocol } from 'devtools-protocol'
import type { Pause } from '../../../shared/contract/debugger'
import { pauseScriptUrl } from '../../../shared/debugger/agent-protocol'
import { asOwnScript } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import { type Binder, cursorId } from '../breakpoints/binder'
import { conditionOf, type Site } from '../breakpoints/sites'
import type { Scripts } from '../sources/scripts'
import { type ProgramFrame, programFrames } from './frames'
import type { Move, Step } from './step'

type PausedEvent = Protocol.Debugger.PausedEvent
type Frames = [ProgramFrame, ...ProgramFrame[]]

export interface Circumstances {
  target: Target
  scripts: Scripts
  binder: Binder
  step: Step | undefined
  /** Why a pause is due, if one is. */
  awaited: 'request' | 'entry' | undefined
}

export type Verdict =
  { move: Move; awaited?: 'entry' } | { reason: Pause['reason']; frames: Frames; breakpoints: string[] }

function reasonsOf({ reason, data }: PausedEvent): string[] {
  const several: unknown = reason === 'ambiguous' && (data as { reasons?: unknown } | undefined)?.reasons
  return Array.isArray(several) ? several.map((one) => String(one?.reason)) : [reason]
}

const enteredScripts = new WeakSet<object>()

/** In a context that the agent had not entered, a breakpoint's code could not run. It runs now. */
async function holds(site: Site, { script, callFrame }: ProgramFrame, target: Target): Promise<boolean> {
  const condition = conditionOf(site)
  if (!script.inVmContext || !condition || enteredScripts.has(script)) return true
  await target.agent.reach(script.contextId)
  enteredScripts.add(script)
  const { result } = await target.connection.send('Debugger.evaluateOnCallFrame', {
    callFrameId: callFrame.callFrameId,
    expression: asOwnScript(condition, 'condition'),
    silent: true,
  })
  return Boolean(result.value)
}

/** Decides whether V8's pause is one that the person should see, and if not, how to go on. */
export async function judge(
  event: PausedEvent,
  { target, scripts, binder, step, awaited }: Circumstances,
): Promise<Verdict> {
  const reasons = reasonsOf(event)
  const hits = event.hitBreakpoints ?? []
  const goOn = (): Verdict => ({ move: step?.interrupted() ?? 'Debugger.resume' })

  // V8 keeps a step under way across its own instrumentation, though not across a breakpoint.
  if (reasons.includes('instrumentation')) return binder.settle().then(() => ({ move: 'Debugger.resume' }))
  if (hits.some((id) => binder.gates.has(id))) return binder.settle().then(goOn)
  // The reply that names a new breakpoint may come after its first hit.
  if (hits.some((id) => binder.sitesOf([id]).length === 0 && !step?.isReturnPoint(id))) await binder.settle()

  const [top, ...callers] = await programFrames(event.callFrames, scripts)
  const innermost = event.callFrames
    .map(({ location }) => scripts.get(location.scriptId))
    .find(({ url }) => !url.startsWith('node:'))
  if (!top) return { move: 'Debugger.resume' }
  const frames: Frames = [top, ...callers]
  const show = (reason: Pause['reason'], breakpoints: string[] = []): Verdict => ({
    reason,
    frames,
    breakpoints,
  })

  if (innermost?.url === pauseScriptUrl) return show('link')
  if (reasons.includes('exception') || reasons.includes('promiseRejection')) {
    return innermost?.isOwn && !(event.data as { uncaught?: boolean } | undefined)?.uncaught
      ? goOn()
      : show('exception')
  }

  const reached: string[] = []
  for (const site of binder.sitesOf(hits)) {
    if (await holds(site, top, target)) reached.push(...site.breakpoints.map(({ id }) => id))
  }
  if (reached.length > 0) return show(reached.every((id) => id === cursorId) ? 'step' : 'breakpoint', reached)
  const isStray = hits.length > 0 && !hits.some((id) => step?.isReturnPoint(id)) && !reasons.includes('step')
  if (isStray && !awaited) return goOn()

  const isEntry = reasons.includes('Break on start')
  if (isEntry && target.info.origin !== 'attached') return { move: 'Debugger.resume' }
  if (isEntry || awaited) {
    const reason = isEntry ? 'entry' : (awaited ?? 'request')
    const isElsewhere = top.unmapped || top.depth < event.callFrames.length
    if (!isElsewhere) return show(reason)
    return {
      move: top.unmapped ? 'Debugger.stepOver' : 'Debugger.stepOut',
      awaited: isEntry ? 'entry' : undefined,
    }
  }
  if (!step) return reasons.includes('step') ? { move: 'Debugger.resume' } : show('statement')
  const move = await step.next(top, event)
  return move ? { move } : show('step')
}
