import { expect, it } from 'vitest'
import { WorkbenchError } from '../../../shared/failure'
import { startRelay } from '../../support/relay'
import { seededChoices } from '../../support/seeded'
import { tour, tourProgram } from '../../support/tour'
import { type Program, startProgram, startWorkbench, type TestWorkbench } from '../../support/workbench'

const rounds = Number(process.env.CHEST_FAULT_ROUNDS ?? 12)

/** Runs the tour, with a fault in place of the target's nth message. Gives how many there were. */
async function tourWithFault(
  workbench: TestWorkbench,
  nth: number,
  fault: (program: Program, dropSocket: () => void) => void,
) {
  const program = await startProgram({ source: tourProgram })
  await program.printed('up')
  let messages = 0
  const address = await startRelay(program.url, (text, near) => {
    // Scripts are announced by the hundred, and nudges vary in number. Neither is a step of an operation.
    const counts = !/^\{"(method":"Debugger.scriptParsed"|id":0,)/.test(text)
    if (counts && ++messages === nth) fault(program, () => near.terminate())
    near.send(text)
  })
  let stored = false
  const [outcome] = await Promise.allSettled([tour(workbench, address, () => (stored = true))])
  if (outcome.status === 'rejected') expect(outcome.reason, `message ${nth}`).toBeInstanceOf(WorkbenchError)
  const keys = (await workbench.run('chests.list', {}))
    .find(({ name }) => name === 'tour')
    ?.entries.map(({ key }) => key)
  if (stored) expect(keys, `message ${nth}`).toContain(`order${program.child.pid}`)
  await program.kill()
  return { messages, completed: outcome.status === 'fulfilled' }
}

it.each([
  ['the target is killed', 1, (program: Program) => program.child.kill('SIGKILL')],
  ['the socket drops', 2, (_program: Program, dropSocket: () => void) => dropSocket()],
])(
  'carries on when %s at any point, and loses no entry',
  { timeout: 600_000 },
  async (_what, seed, fault) => {
    const workbench = await startWorkbench()
    const scratch = await workbench.scratch()
    await scratch.evaluate("Chest.put('kept', { a: 1 })")
    const { messages, completed } = await tourWithFault(workbench, 0, fault)
    expect(completed).toBe(true)
    const { below } = seededChoices(seed)
    // One point in each stretch of the tour, so that few rounds still cover all of it.
    const stretch = Math.ceil(messages / rounds)
    for (let first = 1; first <= messages; first += stretch)
      await tourWithFault(workbench, first + below(stretch), fault)
    expect(await scratch.text("Chest.at('kept')")).toBe('{a: 1}')
    expect(await workbench.problems()).toEqual([])
  },
)

it('waits for a frozen target at any point, while the rest of the workbench answers', {
  timeout: 600_000,
}, async () => {
  const workbench = await startWorkbench()
  const scratch = await workbench.scratch()
  const { messages } = await tourWithFault(workbench, 0, () => {})
  const { below } = seededChoices(3)
  for (let round = 0; round < rounds / 2; round++) {
    let meanwhile: Promise<unknown> | undefined
    const { completed } = await tourWithFault(
      workbench,
      1 + below(Math.floor(messages * 0.8)),
      ({ child }) => {
        child.kill('SIGSTOP')
        meanwhile = Promise.all([
          scratch.text('1 + 1'),
          workbench.run('chests.outline', { filter: '' }),
        ]).finally(() => child.kill('SIGCONT'))
      },
    )
    expect([completed, await meanwhile]).toEqual([true, ['2', expect.anything()]])
  }
})

it('closes although a target stays frozen', async () => {
  const program = await startProgram({ source: tourProgram })
  const workbench = await startWorkbench()
  const target = await workbench.attach(program)
  program.child.kill('SIGSTOP')
  const unanswered = target.evaluate('1').catch((error) => error.name)
  await workbench.close()
  expect(await unanswered).toBe('TargetEndedError')
})

it('lets a paused program run on when the workbench vanishes, and the agent then leaves', async () => {
  const source = `
    process.stdin.on('data', () => {
      debugger
      console.log('ran on')
      const timer = setInterval(() => {
        gc()
        if (!('__chestWorkbench' in globalThis || 'Chest' in globalThis)) { console.log('clean'); clearInterval(timer) }
      }, 10)
    })`
  const program = await startProgram({ source, nodeArgs: ['--expose-gc'] })
  const workbench = await startWorkbench()
  const target = await workbench.attach(program)
  program.child.stdin?.write('go')
  await target.whenPaused()
  workbench.targets.refuseNew()
  workbench.targets.get(target.id).connection.close()
  await program.printed(/ran on\nclean/)
  expect(program.child.exitCode).toBe(null)
})
