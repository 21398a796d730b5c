import { expect, it } from 'vitest'
import { chestsOf } from '../../support/chests'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, stayAlive } from '../../support/workbench'

async function withLeaks(options = {}) {
  const workbench = await startWorkbench()
  const program = await startProgram({ source: stayAlive, ...options })
  const target = await workbench.attach(program)
  const chests = chestsOf(workbench)
  const collect = () => workbench.run('chests.collectGarbage', {})
  const describe = async (key) => {
    const entries = [await chests.entryId('leaks', key)]
    return (await workbench.run('chests.describe', { entries, owner: 'chests:tree' }))[0]
  }
  await target.evaluate('void Chest.weak.create("leaks")')
  return { workbench, program, target, collect, describe, ...chests }
}

it.each([nodeMajors[0], nodeMajors.at(-1)])(
  'collects what was previewed, opened and logged, on Node %s',
  async (major) => {
    const { target, collect, describe, list } = await withLeaks({ node: await nodeBinary(major) })
    await target.evaluate(`globalThis.held = { held: true }
    for (const [key, value] of Object.entries({ held, lost: { inner: {} }, text: 'primitive' })) Chest.inChest('leaks', key, value)
    console.log(Chest.named('leaks').at('lost'))`)
    await target.page((await describe('lost')).value)
    expect(await collect()).toEqual({ collected: 1, alive: 1, notes: [] })
    expect((await list()).leaks).toEqual([
      'held live {held: true}',
      'lost collected {inner: {…}}',
      "text live 'primitive'",
    ])
    expect(
      await target.text(
        `const leaks = Chest.named('leaks'); [leaks.has('lost'), leaks.at('lost'), leaks.contents().size]`,
      ),
    ).toContain('[true, undefined, 2]')
    expect(await target.text(`leaks.put('lost', 1)`)).toBe("'lost'")
  },
)

it('names each part of the workbench that holds an object, and lets go with the last', async () => {
  const { workbench, target, collect, describe, entryId } = await withLeaks()
  await target.evaluate(
    'const session = {}; Chest.inChest("leaks", "session", session); Chest.put("strong", session); session',
    'result:1',
  )
  expect((await describe('session')).heldBy.sort()).toEqual([
    "chest 'Default'",
    'the results',
    'the variable session',
  ])
  await workbench.run('values.release', { owner: 'result:1' })
  await workbench.run('playground.unbind', { target: target.id, names: ['session'] })
  await workbench.run('chests.remove', { entries: [await entryId('Default', 'strong')] })
  expect(await collect()).toMatchObject({ collected: 0, alive: 1 })
  expect((await describe('session')).heldBy).toEqual(['Undo'])
  await workbench.run('chests.forgetHistory', {})
  expect(await collect()).toMatchObject({ collected: 1, alive: 0 })
})

it('holds a value as its chests require, after it is moved', async () => {
  const { workbench, target, collect, list } = await withLeaks()
  await target.evaluate(
    'globalThis.rising = {}; Chest.inChest("leaks", "rising", rising); Chest.put("sinking", {})',
  )
  await workbench.run('chests.move', { from: 'leaks', key: 'rising', to: 'Default' })
  await workbench.run('chests.move', { from: 'Default', key: 'sinking', to: 'leaks' })
  await target.evaluate('delete globalThis.rising')
  await collect()
  expect(await list()).toMatchObject({ Default: ['rising live {}'], leaks: ['sinking collected {}'] })
  expect(await target.text('Chest.at("rising")')).toBe('{}')
})

it('notices a collection that the program makes by itself', async () => {
  const { target, entriesIn } = await withLeaks({ nodeArgs: ['--expose-gc'] })
  await target.evaluate('Chest.inChest("leaks", "brief", {}); void setInterval(gc, 20)')
  await expect.poll(async () => (await entriesIn('leaks'))[0].state).toBe('collected')
})

it('says that a paused program cannot collect', async () => {
  const { program, target, collect } = await withLeaks({
    source: `process.stdin.on('data', () => { Chest.inChest('leaks', 'brief', {}); debugger })`,
  })
  program.child.stdin.write('go')
  await target.whenPaused()
  expect(await collect()).toEqual({ collected: 0, alive: 1, notes: [expect.stringContaining('is paused')] })
  await target.resume()
  expect(await collect()).toEqual({ collected: 1, alive: 0, notes: [] })
})
