import fc from 'fast-check'
import { expect, test } from 'vitest'
import { breakAt } from '../../support/debugger'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench } from '../../support/workbench'

const source = `const events = new (require('node:events'))()
let turns = 0
function work(count) {
  const text = require('node:path').join('a', String(count))
  events.emit('turn', text)
  return text.length
}
events.on('turn', () => turns++)
setInterval(() => work(turns), 1)
process.stdin.on('data', () => console.log('alive'))
console.log('ready')
`

test.each(nodeMajors)(
  'on Node %i, commands in any order and overlapping leave the program running',
  async (major) => {
    const program = await startProgram({ source, node: nodeBinary(major) })
    await program.printed('ready')
    const workbench = await startWorkbench()
    const { run } = workbench
    const { id: target, text, resume } = await workbench.attach(program)
    const removeAll = async () => {
      const ids = (await run('debugger.breakpoints', {})).map(({ id }) => id)
      await run('debugger.removeBreakpoints', { ids })
    }
    const actions = [
      resume,
      removeAll,
      () => run('debugger.pause', { target }),
      ...(['over', 'into', 'out'] as const).map((kind) => () => run('debugger.step', { target, kind })),
      () => run('debugger.scope', { target, frame: 0, scope: 0 }),
      () => text('[1, 2]'),
      () => breakAt(workbench, program.file, 'events.emit'),
      () => breakAt(workbench, program.file, 'return text', { condition: 'count % 3 === 0' }),
    ]
    const batches = fc.array(fc.constantFrom(...actions), { minLength: 1, maxLength: 3 })
    const failures = new Set<string>()
    for (const batch of fc.sample(batches, { seed: major, numRuns: 200 })) {
      await Promise.all(
        batch.map((action) => action().catch(({ name, details }) => failures.add(details?.method ?? name))),
      )
    }

    await removeAll()
    // Where the last step has left it depends on timing.
    await resume()
    await run('debugger.pause', { target })
    expect((await run('debugger.whenPaused', { target })).frames[0].file).toBe(program.file)
    await resume()
    program.child.stdin?.write('?')
    await program.printed('alive')
    // An evaluation on a frame fails when a resume overtakes it.
    failures.delete('Debugger.evaluateOnCallFrame')
    expect([...failures]).toEqual(['NotPausedError'])
    expect(await workbench.problems()).toEqual([])
  },
)
