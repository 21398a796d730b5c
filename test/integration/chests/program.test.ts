import { expect, it } from 'vitest'
import { chestLimits } from '../../../shared/chests/limits'
import { chestsOf, libraryPath } from '../../support/chests'
import { startProgram, startWorkbench, stayAlive } from '../../support/workbench'

async function attached(source = stayAlive) {
  const workbench = await startWorkbench()
  const program = await startProgram({ source: `${source}\nconsole.log('up')` })
  await program.printed('up')
  return { workbench, program, target: await workbench.attach(program), ...chestsOf(workbench) }
}

it('shows the program’s changes unasked, also when it never returns to its event loop', async () => {
  const { workbench, program, keysIn } = await attached(`
    process.stdin.once('data', () => { Chest.add('first'); Chest.add('second'); for (;;); })`)
  const changed = workbench.nextEvent('chests.changed')
  program.child.stdin.write('go')
  await changed
  await expect.poll(() => keysIn('Default')).toEqual(['Default_1', 'Default_2'])
})

it('lets a paused program see the tree’s changes, and tells its listeners', async () => {
  const { workbench, program, target, chestId, entryId } = await attached(`
    globalThis.heard = []
    process.stdin.once('data', () => {
      const order = { id: 7 }
      const failing = Chest.create('failing')
      failing.put('order', order)
      Chest.subscribe(({ type, chest }) => heard.push(type + ' ' + chest.name))
      debugger
      console.log('same:', Chest.named('passing').at('kept') === order, failing.name, failing.has('order'))
    })`)
  program.child.stdin.write('go')
  await target.whenPaused()
  await workbench.run('chests.create', { name: 'passing' })
  await workbench.run('chests.move', { from: 'failing', key: 'order', to: 'passing' })
  await workbench.run('chests.renameEntry', { entry: await entryId('passing', 'order'), key: 'kept' })
  await workbench.run('chests.rename', { chest: await chestId('failing'), name: 'mended' })
  expect(await target.text('heard.join()')).toBe(
    "'created passing,updated failing,updated passing,updated passing,updated mended'",
  )
  expect((await target.evaluate('order')).tags).toEqual([{ chest: 'passing', key: 'kept' }])
  await target.resume()
  await program.printed('same: true mended false')
})

it('takes edits while the program stores in a tight loop, and loses nothing', async () => {
  const { workbench, program, target, chestId, list } = await attached(`
    process.stdin.once('data', () => {
      const ring = Chest.create('ring')
      let count = 0
      while (ring.name === 'ring') {
        ring.put(++count, { count })
        if (count > 3) ring.removeNamed(count - 3)
      }
      globalThis.count = count
      console.log('stopped')
    })`)
  program.child.stdin.write('go')
  await expect.poll(() => chestId('ring')).toBeDefined()
  await workbench.run('chests.rename', { chest: await chestId('ring'), name: 'done' })
  await program.printed('stopped')
  const count = Number(await target.text('count'))
  expect((await list()).done).toEqual(
    [2, 1, 0].map((back) => `${count - back} live {count: ${count - back}}`),
  )
})

it('works on after the time limit ends code in the middle of a Chest call', async () => {
  const { workbench, target, list } = await attached()
  await workbench.run('settings.change', { timeLimit: 100 })
  await expect(target.evaluate('for (;;) Chest.put("same", 1)')).rejects.toThrow()
  await workbench.run('settings.change', { timeLimit: 5000 })
  await workbench.run('chests.create', { name: 'later' })
  await target.evaluate('Chest.named("later").put("two", 2)')
  expect((await list()).later).toEqual(['two live 2'])
})

it('sends 100,000 entries in batches, and pages and filters them', async () => {
  const { workbench, program, target, chestId } = await attached(`
    process.stdin.on('data', () => {
      for (let id = 1; id <= 100000; id++) Chest.weak.add('item ' + id)
      console.log('filled')
    })`)
  let batches = 0
  const started = performance.now()
  workbench.targets.get(target.id).agent.on('chests.reported', () => batches++)
  program.child.stdin.write('go')
  await program.printed('filled')
  const chest = await chestId('WDefault')
  const page = (filter, offset) => workbench.run('chests.entries', { chest, filter, offset, count: 2 })
  await expect.poll(async () => (await page('', 0)).total).toBe(100_000)
  const byTheClock = (2 * (performance.now() - started)) / chestLimits.batchDelay
  expect(batches).toBeLessThan(100_000 / chestLimits.batchChanges + byTheClock + 5)
  expect((await page('', 50_000)).entries.map(({ key }) => key)).toEqual(['WDefault_50001', 'WDefault_50002'])
  expect(await page('ITEM 9999', 10)).toMatchObject({ total: 11, entries: [{ key: 'WDefault_99999' }] })
})

it('stores without running any of the value’s code', async () => {
  const { workbench, target, list } = await attached(`${stayAlive}
    globalThis.calls = 0
    globalThis.touchy = { get total() { calls++ }, toString() { calls++ }, get then() { calls++ } }
    globalThis.trap = new Proxy({}, new Proxy({}, { get() { calls++ } }))`)
  await target.evaluate('Chest.weak.add(touchy), Chest.weak.add(trap)')
  await workbench.run('chests.store', {
    values: [{ ref: await target.evaluate('trap') }],
    to: { chest: 'clipboard' },
  })
  expect((await list()).WDefault).toHaveLength(2)
  expect(await target.text('calls')).toBe('0')
})

it('reports a listener that throws in the program’s output', async () => {
  const { target } = await attached()
  expect(await target.text('Chest.subscribe(() => { throw new Error("boom") }), Chest.add(1)')).toBe(
    "'Default_1'",
  )
  await expect.poll(() => target.output()).toContain('A listener of Chest.subscribe threw Error: boom')
})

it('has a hidden global only while attached, and leaves a program’s own alone', async () => {
  const source = `process.stdin.on('data', () => console.log('sees', typeof Chest, Object.keys(globalThis).includes('Chest'),
    Object.getOwnPropertySymbols(globalThis).some((key) => key.description.includes('chests'))))`
  const { workbench, program, target } = await attached(source)
  program.child.stdin.write('?')
  await program.printed('sees object false true')
  await target.detach()
  program.child.stdin.write('?')
  await program.printed('sees undefined false false')

  const proud = await startProgram({ source: `globalThis.Chest = 'mine'; console.log('ready'); ${source}` })
  await proud.printed('ready')
  await (await workbench.attach(proud)).detach()
  proud.child.stdin.write('?')
  await proud.printed('sees string true false')
})

it('shows what the library stored before the attach, which stays the program’s after a detach', async () => {
  const workbench = await startWorkbench()
  const { list } = chestsOf(workbench)
  const program = await startProgram({
    source: `const { Chest } = require(${JSON.stringify(await libraryPath())})
      const early = { early: true }
      Chest.inChest('mine', 'early', early)
      console.log('stored')
      process.stdin.on('data', () => console.log('has', Chest.all().map((chest) => chest.name + ':' + [...chest.contents().keys()]).join(' ')))`,
  })
  await program.printed('stored')
  await (await workbench.scratch()).evaluate(
    'Chest.inChest("theirs", "other", 1), Chest.inChest("mine", "other", 1)',
  )
  const target = await workbench.attach(program)
  expect((await list()).mine).toEqual(['other live 1', 'early live {early: true}'])
  await target.evaluate('Chest.named("mine").put("late", 2)')
  await target.detach()
  program.child.stdin.write('?')
  await program.printed('has Default: mine:early,late\n')

  await workbench.attach(program)
  expect((await list()).mine).toEqual(['other live 1', 'early live {early: true}', 'late live 2'])
})

it('shares one Chest and its errors with a library that loads after the attach', async () => {
  const workbench = await startWorkbench()
  const program = await startProgram({
    source: `process.stdin.once('data', () => {
      const library = require(${JSON.stringify(await libraryPath())})
      try { Chest.at('none') } catch (error) { console.log('shared', library.Chest === Chest, error instanceof library.KeyNotFoundError) }
    })`,
  })
  await workbench.attach(program)
  program.child.stdin.write('go')
  await program.printed('shared true true')
})

it('keeps the entries of a killed process, with their last preview and the reason', async () => {
  const { workbench, program, target, list, entryId } = await attached()
  await target.evaluate('globalThis.kept = { step: 1 }, Chest.weak.put("kept", kept), kept.step = 2')
  await list()
  program.child.kill('SIGKILL')
  await expect.poll(async () => (await list()).WDefault).toEqual(['kept gone {step: 2}'])
  const entry = await entryId('WDefault', 'kept')
  await expect(workbench.run('chests.value', { entry, owner: 'test' })).rejects.toThrow(
    /'kept' is gone: .* ended/,
  )
  expect(await workbench.problems()).toEqual([])
})
