import { create } from 'zustand'
import type { OutputChunk } from '../../shared/contract/targets'
import { call, on } from '../bridge'
import { activeTarget, useTargets } from '../shell/targets'
import { attempt } from '../ui/notices'
import { OutputLines } from './output-lines'

/** The active target's output. Main keeps every target's, so only this one is followed. */
export const useOutput = create<{ target?: string; lines?: OutputLines; revision: number }>(() => ({
  revision: 0,
}))

function append(lines: OutputLines, chunks: OutputChunk[]): void {
  for (const chunk of chunks) lines.add(chunk)
  useOutput.setState(({ revision }) => ({ lines, revision: revision + 1 }))
}

async function followActiveTarget(): Promise<void> {
  const target = activeTarget()?.id
  if (target === useOutput.getState().target) return
  useOutput.setState({ target, lines: undefined })
  if (target === undefined) return
  const [reading] = await Promise.allSettled([call('targets.output', { target })])
  if (target !== activeTarget()?.id) return
  if (reading.status === 'rejected') throw reading.reason
  append(new OutputLines(), reading.value)
}

export function followOutput(): void {
  on('targets.output', ({ target, chunks }) => {
    const state = useOutput.getState()
    if (state.lines && state.target === target) append(state.lines, chunks)
  })
  useTargets.subscribe(() => attempt(followActiveTarget))
  void attempt(followActiveTarget)
}

export async function clearOutput(target: string): Promise<void> {
  await call('targets.clearOutput', { target })
  if (target === useOutput.getState().target) append(new OutputLines(), [])
}

export function outputText(): string {
  return (useOutput.getState().lines?.rows ?? []).map(({ text }) => text).join('\n')
}
