import { spawnProgram } from '../support/program'
import { type BenchOptions, type Figure, fixture, medianOf, times, withWorkbench } from './measure'

const file = fixture('links.cjs')

const links = `
  const { Meter, seen } = program
  const link = () => new MetaLink({ metaObject: seen, selector: 'add', arguments: ['object'], condition: (object) => object.total !== 0.5 })
  await (await reflect(Meter.prototype).ast('method')).link(link())
  await (await reflect(Meter.prototype).ast('inner')).find({ kind: 'call' })[0].link(link())`

const duration = (nanoseconds: number) =>
  nanoseconds < 1000
    ? `${Number(nanoseconds.toPrecision(2))} ns`
    : `${Number((nanoseconds / 1000).toPrecision(2))} µs`

/** Each link tests a condition and calls its meta-object at every hit, and so does the breakpoint. */
export async function measureLinks({ rounds }: BenchOptions): Promise<Figure[]> {
  const program = await spawnProgram({ file })
  let round = 0
  const perCall = (name: string, calls: number, expectedHits: number) =>
    medianOf(rounds, async () => {
      const answer = new RegExp(`round ${++round}: (\\S+) (\\d+);`)
      program.child.stdin?.write(`${round} ${name} ${calls}\n`)
      await program.printed(answer)
      const [, time, hits] = answer.exec(program.output()) ?? []
      if (Number(hits) !== expectedHits)
        throw new Error(`${name} had ${hits} hits instead of ${expectedHits}`)
      return Number(time)
    })

  try {
    await program.printed('ready')
    const unattached = await perCall('plain', 100_000_000, 0)
    return await withWorkbench(async ({ run, targets }) => {
      const { id: target } = await run('targets.attach', { address: program.address })
      await run('playground.evaluate', { context: { target }, code: links, owner: 'result:bench' })
      const method = await perCall('method', 2_000_000, 2_000_000)
      const inner = await perCall('inner', 500_000, 500_000)
      const plain = await perCall('plain', 100_000_000, 0)
      // Last, since what V8 keeps of its evaluations slows every lookup of an outer variable for a while.
      // A bare condition, as any debugger would set it, without what ours adds for playground bindings.
      const { connection } = targets.get(target)
      const { result } = await connection.send('Runtime.evaluate', {
        expression: 'program.Meter.prototype.breakpoint',
      })
      const condition = 'globalThis.program.seen.add(), this.total === 0.5'
      await connection.send('Debugger.setBreakpointOnFunctionCall', { objectId: result.objectId, condition })
      const breakpoint = await perCall('breakpoint', 3000, 3000)

      const beside = (work: string, cost: number, goal: number): Figure => ({
        work,
        measured: `${duration(cost)} a hit, beside ${duration(breakpoint)} for a conditional breakpoint: **${times(breakpoint / cost)}**`,
        goal: `at least ${times(goal)}`,
        met: breakpoint >= cost * goal,
      })
      return [
        beside('a link on a method', method, 1000),
        beside('a link on an inner node', inner, 50),
        {
          work: 'a method with no link, in a class that has some',
          measured: `${duration(plain)} a call, beside ${duration(unattached)} unattached: **${times(plain / unattached)}**`,
          goal: 'at most 1.2×',
          met: plain <= unattached * 1.2,
        },
      ]
    })
  } finally {
    await program.kill()
  }
}
