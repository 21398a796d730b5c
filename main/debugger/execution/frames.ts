import type { Protocol } from 'devtools-protocol'
import { z } from 'zod'
import type { Pause, Place, StackEntry } from '../../../shared/contract/debugger'
import { WorkbenchError } from '../../../shared/failure'
import type { Position } from '../api'
import { debuggerLimits } from '../limits'
import { positionOf, type Script } from '../sources/script'
import type { Scripts } from '../sources/scripts'

export interface Located {
  script: Script
  position: Position
  /** In the original source; in the generated code when it is `unmapped`. */
  place: Required<Place>
  /** Code that a tool added. */
  unmapped: boolean
  library: boolean
}

export interface ProgramFrame extends Located {
  callFrame: Protocol.Debugger.CallFrame
  /** How many frames there are from this one down, ours included. */
  depth: number
}

/** Innermost first. */
export type Frames = [ProgramFrame, ...ProgramFrame[]]

export const isOfNode = ({ script }: Located): boolean => script.url.startsWith('node:')

const locationSchema = z.object({
  scriptId: z.string(),
  lineNumber: z.int32(),
  columnNumber: z.int32().optional(),
})
const callFramesSchema = z.array(
  z.object({
    callFrameId: z.string(),
    functionName: z.string(),
    location: locationSchema,
    functionLocation: locationSchema.optional(),
    this: z.object({}),
    scopeChain: z
      .array(z.object({ type: z.string(), name: z.string().optional(), object: z.object({}) }))
      .max(10_000),
  }),
)

function locate(script: Script, position: Position): Located {
  const original = script.toOriginal(position)
  return {
    script,
    position,
    place: original ?? script.ownPlace(position),
    unmapped: original === undefined,
    library: script.isLibraryAt(position),
  }
}

/** The frames that are not ours. Of the libraries, only the one on top has its map read. */
export async function programFrames(
  callFrames: Protocol.Debugger.CallFrame[],
  scripts: Scripts,
): Promise<ProgramFrame[]> {
  const shown = callFrames
    .map((callFrame, index) => ({
      callFrame,
      depth: callFrames.length - index,
      script: scripts.get(callFrame.location.scriptId),
    }))
    .filter(({ script }) => !script.isOwn)
    .slice(0, debuggerLimits.frames)
  if (!callFramesSchema.safeParse(shown.map(({ callFrame }) => callFrame)).success) {
    throw new WorkbenchError(
      'MalformedReplyError',
      'The target paused with a call stack that makes no sense.',
    )
  }
  const wanted = shown.filter(({ script }, index) => script.namesMap && (index === 0 || !script.isLibrary))
  await Promise.all(wanted.map(({ script }) => script.prepare()))
  return shown.map(({ callFrame, depth, script }) => ({
    callFrame,
    depth,
    ...locate(script, positionOf(callFrame.location)),
  }))
}

/** A function's location is that of its parameters, so the map's name for it stands just before. */
export function nameOf({ callFrame: { functionName, functionLocation }, script }: ProgramFrame): string {
  if (!functionName) return '(anonymous)'
  const { lineNumber, columnNumber } = positionOf(functionLocation ?? { lineNumber: 0, columnNumber: 0 })
  const nameStart = columnNumber - functionName.length
  const segment = script.map?.mappings.covering({ lineNumber, columnNumber: nameStart })
  const written = segment?.generated.columnNumber === nameStart ? script.map?.names[segment.name] : undefined
  return (written ?? functionName).replace(/^Object\.<anonymous>\./, '').slice(0, 200)
}

export function firstLineOf({ callFrame: { functionLocation }, script, place }: ProgramFrame): number {
  const start = functionLocation && script.toOriginal(positionOf(functionLocation))
  return start?.file === place.file ? Math.min(start.line, place.line) : 1
}

export async function asyncStacksOf(
  first: Protocol.Runtime.StackTrace | undefined,
  scripts: Scripts,
): Promise<Pause['asyncStacks']> {
  const stacks: Pause['asyncStacks'] = []
  for (let trace = first; trace && stacks.length < 32; trace = trace.parent) {
    const entries: StackEntry[] = []
    for (const { scriptId, functionName, lineNumber, columnNumber } of trace.callFrames.slice(0, 200)) {
      const script = scripts.get(scriptId)
      if (script.isOwn) continue
      if (!script.isLibrary) await script.prepare()
      const { place, library } = locate(script, {
        lineNumber: lineNumber | 0,
        columnNumber: columnNumber | 0,
      })
      entries.push({ ...place, library, name: String(functionName).slice(0, 200) || '(anonymous)' })
    }
    if (entries.length > 0)
      stacks.push({ description: String(trace.description ?? 'async').slice(0, 200), entries })
  }
  return stacks
}
