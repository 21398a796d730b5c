import type { Protocol } from 'devtools-protocol'
import type { Pause } from '../../../shared/contract/debugger'
import { pauseScriptUrl } from '../../../shared/debugger/agent-protocol'
import { agentGlobal, asOwnScript } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import { type Binder, cursorId } from '../breakpoints/binder'
import { conditionOf, type Site } from '../breakpoints/sites'
import type { Script } from '../sources/script'
import type { Scripts } from '../sources/scripts'
import { type Frames, type ProgramFrame, programFrames } from './frames'
import { Search } from './search'
import type { Move, Step } from './step'

type PausedEvent = Protocol.Debugger.PausedEvent

/** What V8's next pause is expected to be for. */
export type Errand =
  | { kind: 'none' }
  | { kind: 'step'; step: Step }
  /** On the way to the first code that is the project's own. */
  | { kind: 'request' | 'entry'; search: Search }
  /** Neither a request to pause nor a step can be withdrawn from V8, so pauses may still come of it. */
  | { kind: 'withdrawn' }

export interface Circumstances {
  target: Target
  scripts: Scripts
  binder: Binder
  errand: Errand
  skipLibraries: boolean
}

export type Verdict =
  { move: Move; errand?: Errand } | { reason: Pause['reason']; frames: Frames; breakpoints?: string[] }

const resume = { move: 'Debugger.resume' } as const
const enteredScripts = new WeakSet<Script>()

function reasonsOf({ reason, data }: PausedEvent): string[] {
  const several: unknown = reason === 'ambiguous' && (data as { reasons?: unknown } | undefined)?.reasons
  return Array.isArray(several) ? several.map((one) => String(one?.reason)) : [reason]
}

/** In a context that the agent had not entered, a breakpoint's code could not run. It runs now. */
async function holds(site: Site, { script, callFrame }: ProgramFrame, target: Target): Promise<boolean> {
  const condition = conditionOf(site)
  if (!script.inVmContext || !condition || enteredScripts.has(script)) return true
  const { callFrameId } = callFrame
  const evaluate = async (code: string) => {
    const request = { callFrameId, expression: asOwnScript(code, 'condition'), silent: true }
    return Boolean((await target.connection.send('Debugger.evaluateOnCallFrame', request)).result.value)
  }
  enteredScripts.add(script)
  if (await evaluate(`typeof ${agentGlobal} !== 'undefined'`)) return true
  await target.agent.reach(script.contextId)
  return evaluate(condition)
}

/** V8 gives the same reason for a `debugger` statement as for a step. */
async function isDebuggerStatement({ script, position, library }: ProgramFrame): Promise<boolean> {
  if (library) return false
  const lines = await script.lines()
  const offset = lines.offsetOf(position)
  return offset !== undefined && /^debugger\b/.test(lines.text.slice(offset, offset + 9))
}

function seek(
  errand: Extract<Errand, { search: Search }>,
  frames: Frames,
  inOwnCode: boolean,
  skipLibraries: boolean,
): Verdict {
  const [top] = frames
  const { kind, search } = errand
  let move: Move | undefined
  if (inOwnCode) move = 'Debugger.stepInto'
  // Not for an entry: a tool such as Jest runs a great deal of its own code before any of the project's.
  else if (top.library && skipLibraries && kind === 'request') move = search.fromLibrary(frames)
  else if (top.unmapped && !top.library && search.mayStep()) move = 'Debugger.stepOver'
  return move ? { move, errand } : { reason: kind, frames }
}

/** Decides whether V8's pause is one that the person should see, and if not, how to go on. */
export async function judge(event: PausedEvent, circumstances: Circumstances): Promise<Verdict> {
  const { target, scripts, binder, errand, skipLibraries } = circumstances
  const step = errand.kind === 'step' ? errand.step : undefined
  const reasons = reasonsOf(event)
  const hits = (event.hitBreakpoints ?? []).filter((id) => !step?.points.has(id))
  const goOn = async (): Promise<Verdict> => {
    if (step) return { move: await step.interrupted(await programFrames(event.callFrames, scripts)) }
    return 'search' in errand ? { move: 'Debugger.stepInto' } : resume
  }

  // V8 keeps a step under way across its own instrumentation, though not across a breakpoint.
  if (reasons.includes('instrumentation')) return binder.settle().then(() => resume)
  if (hits.some((id) => binder.gates.has(id))) return binder.settle().then(goOn)
  // The reply that names a new breakpoint may come after its first hit.
  if (binder.sitesOf(hits).length < hits.length) await binder.settle()

  const [top, ...callers] = await programFrames(event.callFrames, scripts)
  if (!top) return goOn()
  const frames: Frames = [top, ...callers]
  const scriptsOnStack = event.callFrames.map(({ location }) => scripts.get(location.scriptId))
  const inOwnCode = scriptsOnStack.find(({ url }) => !url.startsWith('node:'))?.isOwn === true
  if (scriptsOnStack[0]?.url === pauseScriptUrl) return { reason: 'link', frames }

  if (reasons.includes('exception') || reasons.includes('promiseRejection')) {
    const isUncaught = (event.data as { uncaught?: boolean } | undefined)?.uncaught
    return isUncaught || !(inOwnCode || (top.library && skipLibraries))
      ? { reason: 'exception', frames }
      : goOn()
  }

  const breakpoints: string[] = []
  for (const site of binder.sitesOf(hits)) {
    if (await holds(site, top, target)) breakpoints.push(...site.breakpoints.map(({ id }) => id))
  }
  if (breakpoints.length > 0) {
    return { reason: breakpoints.every((id) => id === cursorId) ? 'step' : 'breakpoint', frames, breakpoints }
  }

  if (reasons.includes('Break on start')) {
    if (target.info.origin !== 'attached') return resume
    return seek({ kind: 'entry', search: new Search() }, frames, inOwnCode, skipLibraries)
  }
  if ('search' in errand) return seek(errand, frames, inOwnCode, skipLibraries)
  if (hits.length > 0) return goOn()
  if (errand.kind === 'none' && !inOwnCode) return { reason: 'statement', frames }

  const move = step ? await step.next(frames, event) : resume.move
  if (!move) return { reason: 'step', frames }
  if (!inOwnCode && (await isDebuggerStatement(top))) return { reason: 'statement', frames }
  return { move }
}
