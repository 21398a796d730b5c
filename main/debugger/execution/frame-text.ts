import type { Position } from '../api'
import { positionOf } from '../sources/script'
import type { ProgramFrame } from './frames'

/** What stands before the place of a call that is awaited at once, also as tools write a call of an import. */
const awaitedCallee = /\bawait\s+(?:\(0,\s*[\w$.]+\)|[\w$#.?]*)$/

/** The text of a frame's function, whole and as far as the frame has come. None if it is about to return. */
export async function functionTextOf({
  script,
  callFrame,
  position,
}: ProgramFrame): Promise<{ whole: string; soFar: string }> {
  const { startLocation, endLocation } = callFrame.scopeChain.find(({ type }) => type === 'local') ?? {}
  if (callFrame.returnValue || !startLocation || !endLocation) return { whole: '', soFar: '' }
  const lines = await script.lines()
  const upTo = (end: Position) =>
    lines.text.slice(lines.offsetOf(positionOf(startLocation)), lines.offsetOf(end))
  return { whole: upTo(positionOf(endLocation)), soFar: upTo(position) }
}

export async function awaitsItsCall({ script, position }: ProgramFrame): Promise<boolean> {
  const lines = await script.lines()
  const offset = lines.offsetOf(position) ?? 0
  return awaitedCallee.test(lines.text.slice(Math.max(0, offset - 200), offset))
}

export const awaits = (text: string): boolean => /\bawait\b/.test(text)
export const yields = (text: string): boolean => /\byield\b/.test(text)

/** V8 loses a step that leaves a function by the end of a `finally`, and the program runs on. */
export const hasFinally = (text: string): boolean => /\bfinally\s*\{/.test(text)
