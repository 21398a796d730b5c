import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { packageRoot } from '../../main/launcher/package-root'
import { createWorkbench, type Workbench } from '../../main/workbench'

/** One line of the report. */
export interface Figure {
  work: string
  measured: string
  goal: string
  /** Missing when what it is compared with did not run. */
  met?: boolean
}

export interface BenchOptions {
  rounds: number
  peer?: string
}

export const fixture = (name: string) => join(packageRoot, 'test', 'fixtures', 'bench', name)

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** Milliseconds. */
export async function timeOf(work: () => unknown): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

export async function medianOf(rounds: number, measure: () => Promise<number>): Promise<number> {
  const values = []
  while (values.length < rounds) values.push(await measure())
  return median(values)
}

const rounded = (value: number) => Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en')
export const ms = (time: number) => (time >= 1000 ? `${rounded(time / 1000)} s` : `${rounded(time)} ms`)
export const times = (ratio: number) => `${rounded(ratio)}×`

/** Runs work on the real runtime, with a data folder of its own. `reopen` closes it and opens that folder again. */
export async function withWorkbench<Result>(
  work: (workbench: Workbench, reopen: () => Promise<Workbench>) => Promise<Result>,
): Promise<Result> {
  const dataDir = mkdtempSync(join(tmpdir(), 'chest-bench-'))
  let workbench = await createWorkbench({ dataDir, headless: true })
  try {
    return await work(workbench, async () => {
      await workbench.close()
      workbench = await createWorkbench({ dataDir, headless: true })
      return workbench
    })
  } finally {
    await workbench.close()
    rmSync(dataDir, { recursive: true, force: true })
  }
}
