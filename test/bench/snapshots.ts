import { createRequire } from 'node:module'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { serialize } from 'node:v8'
import { Capture } from '../../main/agent/store/snapshot/capture'
import { previewText } from '../../shared/values/value'
import { spawnProgram } from '../support/program'
import { type BenchOptions, type Figure, fixture, median, ms, timeOf, times, withWorkbench } from './measure'

const program = fixture('graphs.cjs')

/** Lines leave as they are finished, as they do in a target. */
function capture(graph: unknown): void {
  const taking = new Capture()
  for (const _ of taking.run(graph)) taking.writer.lines.length = 0
}

/** Both in this process, with nothing sent or written, since `v8.serialize` does neither. All four take turns. */
async function captureCosts(rounds: number) {
  const sizes = [100_000, 1_000_000].map((objects) => ({
    graph: createRequire(program)(program).graphOf(objects),
    ours: [],
    v8: [],
  }))
  const costOf = (work: () => unknown) => {
    globalThis.gc?.()
    return timeOf(work)
  }
  for (let round = 0; round < rounds; round++) {
    for (const { graph, ours, v8 } of sizes) {
      ours.push(await costOf(() => capture(graph)))
      v8.push(await costOf(() => serialize(graph)))
    }
  }
  return sizes.map(({ ours, v8 }) => ({ ours: median(ours), v8: median(v8) }))
}

/** A million objects of a running program, through the commands and onto the disk. */
function savingCosts() {
  return withWorkbench(async ({ run }) => {
    const running = await spawnProgram({ file: program, args: ['1000000'] })
    try {
      await running.printed('ready')
      const { id: target } = await run('targets.attach', { address: running.address })
      const evaluate = async (code: string) =>
        previewText(
          (await run('playground.evaluate', { context: { target }, code, owner: 'result:bench' })).preview,
        )
      await evaluate(`Chest.weak.put('graph', graph)`)
      const [{ id: entry }] = (await run('chests.entries', { chest: 'weak-default', offset: 0, count: 1 }))
        .entries
      await evaluate('void setTimeout(() => { longestStall = 0 })')
      const delays = monitorEventLoopDelay({ resolution: 1 })
      delays.enable()
      const total = await timeOf(async () => {
        await run('store.freeze', { entry })
        await run('store.flush', {})
      })
      delays.disable()
      return { total, main: delays.max / 1e6, program: Number(await evaluate('longestStall')) }
    } finally {
      await running.kill()
    }
  })
}

export async function measureSnapshots({ rounds }: BenchOptions): Promise<Figure[]> {
  const savings = []
  while (savings.length < Math.min(rounds, 3)) savings.push(await savingCosts())
  const [total, inMain, inProgram] = ['total', 'main', 'program'].map((part) =>
    median(savings.map((costs) => costs[part])),
  )
  const [small, large] = await captureCosts(rounds * 4)
  return [
    {
      work: 'snapshot 100,000 objects, beside `v8.serialize`',
      measured: `${ms(small.ours)} and ${ms(small.v8)}: **${times(small.ours / small.v8)}**`,
      goal: 'at most 5×',
      met: small.ours <= small.v8 * 5,
    },
    {
      work: 'snapshot a million objects, beside 100,000',
      measured: `${ms(large.ours)}: **${times(large.ours / small.ours)}** (\`v8.serialize\`: ${times(large.v8 / small.v8)})`,
      goal: 'at most 12×',
      met: large.ours <= small.ours * 12,
    },
    {
      work: 'save a million objects of a running program: its longest stall',
      measured: `**${ms(inProgram)}**, in ${ms(total)} until on the disk`,
      goal: 'at most 50 ms',
      met: inProgram <= 50,
    },
    {
      work: 'the same: the longest stall of main',
      measured: `**${ms(inMain)}**`,
      goal: 'at most 50 ms',
      met: inMain <= 50,
    },
  ]
}
