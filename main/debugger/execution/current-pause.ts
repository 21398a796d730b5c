import type { Protocol } from 'devtools-protocol'
import type { Pause, ScopeListing } from '../../../shared/contract/debugger'
import type { ScopeRequest } from '../../../shared/debugger/agent-protocol'
import { WorkbenchError } from '../../../shared/failure'
import type { Owner } from '../../../shared/values/value'
import type { Target } from '../../targets/target'
import type { FrameContext } from '../api'
import { isPath } from '../sources/paths'
import type { Scripts } from '../sources/scripts'
import { readChecked } from './checked-reading'
import { keepValue } from './frame-calls'
import { listScope, namesOf, renamedNamesOf, scopeGroupsOf } from './frame-scopes'
import { asyncStacksOf, type Frames, firstLineOf, nameOf, type ProgramFrame } from './frames'

export interface PauseFacts {
  target: Target
  scripts: Scripts
  number: number
  reason: Pause['reason']
  event: Protocol.Debugger.PausedEvent
  frames: Frames
  returned?: ScopeRequest['returned']
}

const descriptions: Record<Pause['reason'], string> = {
  breakpoint: 'Paused on breakpoint',
  statement: 'Paused on debugger statement',
  step: 'Paused after a step',
  request: 'Paused',
  exception: 'Paused on exception',
  entry: 'Paused at the start',
  link: 'Paused by a link',
}

export function ownerOfPause(number: number): Owner {
  return `pause:${number}`
}

async function detailsOf({
  target,
  number,
  reason,
  event,
  frames,
}: PauseFacts): Promise<Pick<Pause, 'description' | 'values'>> {
  const owner = ownerOfPause(number)
  if (reason === 'link') return target.agent.call('debugger.pauseDetails', { owner })
  if (reason !== 'exception' || !event.data) return { description: descriptions[reason], values: [] }
  const thrown = event.data as Protocol.Runtime.RemoteObject & { uncaught?: boolean }
  const what = event.reason === 'promiseRejection' ? 'rejection' : 'exception'
  return {
    description: `Paused on ${thrown.uncaught ? 'uncaught' : 'caught'} ${what}`,
    values: [{ name: 'Thrown', value: await keepValue(target, frames[0], owner, thrown) }],
  }
}

function firstOfInterest({ reason, frames }: PauseFacts): number {
  if (reason === 'exception') return frames.findIndex(({ library }) => !library)
  return reason === 'entry' ? frames.findIndex(({ script }) => !script.url.startsWith('node:')) : 0
}

/** A pause that the person sees, for as long as it lasts. */
export class CurrentPause {
  /** Whether code has run on it. */
  written = false

  private constructor(
    readonly facts: PauseFacts,
    public shown: Pause,
  ) {}

  static async open(facts: PauseFacts, report: (error: unknown) => void): Promise<CurrentPause> {
    const { target, number, reason, event, frames, scripts } = facts
    const details = await detailsOf(facts).catch((error: unknown) => {
      report(error)
      return { description: descriptions[reason], values: [] }
    })
    return new CurrentPause(facts, {
      ...details,
      target: target.id,
      number,
      reason,
      frames: frames.map((frame) => ({
        ...frame.place,
        name: nameOf(frame),
        firstLine: firstLineOf(frame),
        library: frame.library || frame.unmapped,
        scopes: scopeGroupsOf(frame).map(({ name }) => ({ name })),
      })),
      asyncStacks: await asyncStacksOf(event.asyncStackTrace, scripts).catch((error: unknown) => {
        report(error)
        return []
      }),
      selected: Math.max(0, firstOfInterest(facts)),
    })
  }

  frame(index = this.shown.selected): ProgramFrame {
    const { frames } = this.facts
    const frame = frames[index]
    if (frame) return frame
    throw new WorkbenchError(
      'NoSuchFrameError',
      `There is no frame ${index}: the stack has ${frames.length}.`,
    )
  }

  select(index: number): void {
    this.frame(index)
    this.shown = { ...this.shown, selected: index }
  }

  scope(index: number, scope: number): Promise<ScopeListing> {
    const { target, number, returned } = this.facts
    const reading = { target, frame: this.frame(index), owner: ownerOfPause(number), written: this.written }
    return listScope({ ...reading, returned: index === 0 ? returned : undefined }, scope)
  }

  async context(index?: number): Promise<FrameContext> {
    const frame = this.frame(index)
    const { script, callFrame } = frame
    return {
      callFrameId: callFrame.callFrameId,
      file: isPath(script.remoteFile) ? script.remoteFile : undefined,
      contextId: script.inVmContext ? script.contextId : undefined,
      aliases: (await renamedNamesOf(frame)).aliases,
      readChecked: (reading) => readChecked(this.facts.target, frame, reading),
    }
  }

  async declares(name: string, index?: number): Promise<boolean> {
    return (await namesOf(this.frame(index))).declares(name)
  }
}
