import { create } from 'zustand'
import type { OutputBatch } from '../../shared/contract/targets'
import { call, on } from '../bridge'
import { activeTarget, useTargets } from '../shell/targets'
import { attempt } from '../ui/notices'
import { OutputLines } from './output-lines'

/** The active target's output. Main keeps every target's, so only this one is followed. */
export const useOutput = create<{ target?: string; lines?: OutputLines; lastBatch: number }>(() => ({
  lastBatch: 0,
}))

/** Batches that came while the tail was being read. */
let early: OutputBatch[] = []

function append({ number, chunks }: OutputBatch): void {
  const { lines, lastBatch } = useOutput.getState()
  if (!lines) early.push({ number, chunks })
  if (!lines || number <= lastBatch) return
  for (const chunk of chunks) lines.add(chunk)
  useOutput.setState({ lastBatch: number })
}

async function followActiveTarget(): Promise<void> {
  const target = activeTarget()?.id
  if (target === useOutput.getState().target) return
  useOutput.setState({ target, lines: undefined })
  early = []
  if (target === undefined) return
  const [reading] = await Promise.allSettled([call('targets.output', { target })])
  if (target !== activeTarget()?.id) return
  if (reading.status === 'rejected') throw reading.reason
  useOutput.setState({ lines: new OutputLines(), lastBatch: -1 })
  for (const batch of [reading.value, ...early.splice(0)]) append(batch)
}

export function followOutput(): void {
  on('targets.output', (batch) => batch.target === useOutput.getState().target && append(batch))
  useTargets.subscribe(() => attempt(followActiveTarget))
  void attempt(followActiveTarget)
}

export async function clearOutput(target: string): Promise<void> {
  await call('targets.clearOutput', { target })
  if (target === useOutput.getState().target) useOutput.setState({ lines: new OutputLines() })
}

export function outputText(): string {
  return (useOutput.getState().lines?.rows ?? []).map(({ text }) => text).join('\n')
}
