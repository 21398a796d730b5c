import { setTimeout } from 'node:timers/promises'
import { type BenchOptions, type Figure, median, ms, timeOf, times, withWorkbench } from './measure'

const stages = ['fill', 'list', 'filter', 'save', 'reopen'] as const
type Costs = Record<(typeof stages)[number], number>

function costsAt(size: number): Promise<Costs> {
  return withWorkbench(async ({ run, close }, reopen) => {
    const { id: target } = await run('targets.scratch', {})
    const chestOf = async (from = run) =>
      (await from('chests.outline', { filter: '' })).chests.find(({ name }) => name === 'big')
    // From a timer, so that it is the program that stores them, and as text, which the time limit does not guard.
    const filling = `for (let id = 0; id < ${size}; id++) box.add({ id })`
    const code = `void setTimeout(new Function('box', '${filling}'), 0, Chest.create('big'))`
    const fill = await timeOf(async () => {
      await run('playground.evaluate', { context: { target }, code, owner: 'result:bench' })
      while ((await chestOf())?.size !== size) await setTimeout(2)
    })
    // Saving starts in the background while the chest fills, so its cost is all the time until it is complete.
    const save = fill + (await timeOf(() => run('store.flush', {})))
    const list = await timeOf(() => run('chests.list', {}))
    const chest = (await chestOf())?.id
    const filter = await timeOf(() => run('chests.entries', { chest, filter: '77', offset: 0, count: 100 }))
    await close()
    let again = run
    const opening = await timeOf(async () => {
      again = (await reopen()).run
    })
    const saved = (await again('chests.list', {}))
      .find(({ name }) => name === 'big')
      ?.entries.filter(({ state }) => state === 'saved')
    if (saved?.length !== size) throw new Error(`Only ${saved?.length} of ${size} entries were saved`)
    return { fill, list, filter, save, reopen: opening }
  })
}

export async function measureChestSizes({ rounds }: BenchOptions): Promise<Figure[]> {
  const [small, large]: Costs[][] = [[], []]
  for (let round = 0; round < rounds; round++) {
    small.push(await costsAt(10_000))
    large.push(await costsAt(100_000))
  }
  return stages.map((stage) => {
    const [less, more] = [small, large].map((costs) => median(costs.map((cost) => cost[stage])))
    return {
      work: `a chest of 10,000 and of 100,000 entries: ${stage}`,
      measured: `${ms(less)} and ${ms(more)}: **${times(more / less)}**`,
      goal: 'at most 12×',
      met: more <= less * 12,
    }
  })
}
