import { execFileSync } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import { type Program, spawnProgram } from '../support/program'
import { type BenchOptions, type Figure, fixture, median, medianOf, ms, timeOf, times } from './measure'
import { ourSide } from './our-side'
import { peerSide } from './peer-side'
import { floorSide, stockSide } from './plain-sides'
import type { Session, Side } from './side'

/** Milliseconds after which a side's work is cut off, and counts as taking at least this long. */
const timeCap = 20_000

const openings = [
  { kind: 'map', work: 'open a Map of 1e6', goal: 100 },
  { kind: 'set', work: 'open a Set of 1e6', goal: 100 },
  { kind: 'object', work: 'open an object of 2e5 keys', goal: 100 },
  { kind: 'string', work: 'open a 50 MB string', goal: 100 },
  { kind: 'array', work: 'open an Array of 1e6', goal: 20 },
  { kind: 'buffer', work: 'open a 100 MB Buffer', goal: 20 },
]

function megabytesOf({ child }: Program): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', `${child.pid}`], { encoding: 'utf8' })) / 1024
}

async function withProgram<Result>(
  kind: string,
  use: (program: Program) => Promise<Result>,
): Promise<Result> {
  const program = await spawnProgram({ file: fixture('paused.cjs'), args: [kind], nodeArgs: ['--expose-gc'] })
  try {
    await program.printed('ready')
    return await use(program)
  } finally {
    await program.kill()
  }
}

interface Trial {
  program: Program
  session: Session
  /** Megabytes by which the program grew in the first round. */
  growth: number
  taken: number[]
}

/** Gives each side a paused program of its own, all at the same time. */
function withTrials<Result>(
  [side, ...others]: Side[],
  kind: string,
  use: (trials: Trial[]) => Promise<Result>,
): Promise<Result> {
  if (!side) return use([])
  return side((attach) =>
    withProgram(kind, async (program) => {
      const session = await attach(program)
      program.child.stdin?.write('pause\n')
      await session.whenPaused()
      // By the time a person opens a value, a window has listed the locals.
      await session.step()
      await session.evaluate('total')
      return withTrials(others, kind, (rest) => use([{ program, session, growth: 0, taken: [] }, ...rest]))
    }),
  )
}

/** The median time of some work for each side. They take turns, so that a slow spell of the machine hits all alike. */
function measure(sides: Side[], kind: string, rounds: number, work: (session: Session) => Promise<unknown>) {
  return withTrials(sides, kind, async (trials) => {
    for (let round = 0; round < rounds; round++) {
      for (const trial of trials) {
        if (trial.taken.reduce((sum, time) => sum + time, 0) >= timeCap) continue
        const before = round === 0 ? megabytesOf(trial.program) : 0
        const time = await timeOf(() =>
          Promise.race([work(trial.session), setTimeout(timeCap, undefined, { ref: false })]),
        )
        trial.taken.push(Math.min(time, timeCap))
        if (round === 0) trial.growth = megabytesOf(trial.program) - before
      }
    }
    return trials.map(({ growth, taken }) => ({ growth, first: taken[0], time: median(taken) }))
  })
}

const shown = (time: number) => (time >= timeCap ? `over ${ms(timeCap)}` : ms(time))
const faster = (other: number, ours: number) =>
  `${shown(other)} (${other >= timeCap ? 'over ' : ''}${times(other / ours)})`

export async function measureDebugging({ rounds, peer }: BenchOptions): Promise<Figure[]> {
  const figures: Figure[] = []
  const growths: string[] = []
  let mostGrowth = 0
  const works = [
    ...openings.map((opening) => ({
      ...opening,
      act: (session: Session) => session.open(opening.kind),
    })),
    {
      kind: 'none',
      work: 'evaluate on a frame',
      goal: 10,
      act: (session: Session) => session.evaluate('order'),
    },
    {
      kind: 'none',
      work: 'step until the locals are listed',
      goal: 10,
      act: (session: Session) => session.step(),
    },
  ]
  for (const { kind, work, goal, act } of works) {
    const [ours, floor] = await measure([ourSide, floorSide], kind, rounds * 6, act)
    // Each alone, since a side that is cut off keeps a core busy.
    const [stock] = await measure([stockSide], kind, rounds * 6, act)
    const [theirs] = peer ? await measure([peerSide(peer)], kind, rounds * 6, act) : []
    const isNearFloor = ours.time <= floor.time * 3
    figures.push({
      work,
      measured: [
        `**${ms(ours.time)}** (first ${ms(ours.first)}), ${times(ours.time / floor.time)} the floor's ${ms(floor.time)} (first ${ms(floor.first)})`,
        `stock ${faster(stock.time, ours.time)}`,
        ...(theirs ? [`peer ${faster(theirs.time, ours.time)}`] : []),
      ].join('; '),
      goal: `${goal}× the peer, within 3× the floor`,
      met: isNearFloor && theirs && theirs.time >= ours.time * goal,
    })
    if (kind === 'none') continue
    mostGrowth = Math.max(mostGrowth, ours.growth)
    growths.push(`${kind} ${ours.growth.toFixed(0)}${theirs ? ` (peer ${theirs.growth.toFixed(0)})` : ''}`)
  }
  figures.push({
    work: "the target's growth by opening, in MB",
    measured: growths.join(', '),
    goal: 'under 20',
    met: mostGrowth < 20,
  })

  const attaching = (side: Side) =>
    side((attach) => medianOf(rounds, () => withProgram('none', (program) => timeOf(() => attach(program)))))
  const ours = await attaching(ourSide)
  const theirs = peer ? await attaching(peerSide(peer)) : undefined
  const measured = `**${ms(ours)}**${theirs ? `; peer ${faster(theirs, ours)}` : ''}`
  return [
    ...figures,
    {
      work: 'attach, agent included',
      measured,
      goal: 'no slower than the peer',
      met: theirs === undefined ? undefined : ours <= theirs,
    },
  ]
}
