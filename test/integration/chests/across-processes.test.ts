import { join } from 'node:path'
import { expect, it } from 'vitest'
import { chestsOf } from '../../support/chests'
import { startProgram, startWorkbench, stayAlive, tempFolder } from '../../support/workbench'

async function twoTargets(source = stayAlive) {
  const workbench = await startWorkbench()
  const program = await startProgram({ source })
  const [scratch, target] = await Promise.all([workbench.scratch(), workbench.attach(program)])
  return { workbench, program, scratch, target, ...chestsOf(workbench) }
}

it('lets a program run twice with the same create and put, and keeps both values', async () => {
  const workbench = await startWorkbench()
  for (const run of [1, 2]) {
    const source = `Chest.create('runs').put('order', { run: ${run} }); console.log('stored', Chest.named('runs').at('order').run)`
    const program = await startProgram({ source, flag: '--inspect-brk' })
    const target = await workbench.attach(program)
    await target.whenPaused()
    await target.resume()
    await program.printed(`stored ${run}`)
    expect((await program.exited).code).toBe(0)
  }
  await expect
    .poll(async () => (await chestsOf(workbench).list()).runs)
    .toEqual(['order_run1 saved {run: 1}', 'order saved {run: 2}'])
  expect(await (await workbench.scratch()).text(`Chest.named('runs').at('order_run1').run`)).toBe('1')
})

it('has a program fetch a fresh copy from another process, which at then gives', async () => {
  const { program, scratch, target } = await twoTargets(`
    process.stdin.on('data', async () => {
      const shared = Chest.named('shared')
      try { shared.at('config') } catch (error) { console.log(error.name, shared.has('config'), shared.contents().size) }
      const copy = await shared.fetch('config')
      console.log('port', copy.port, shared.at('config') === copy, shared.keyOf(copy))
    })`)
  await scratch.evaluate(`const config = { port: 80 }; Chest.inChest('shared', 'config', config)`)
  expect(await target.text(`Chest.named('shared').has('config')`)).toBe('true')
  program.child.stdin.write('go')
  await program.printed('ValueNotHereError true 0\nport 80 true config')
  await scratch.evaluate('config.port = 81')
  program.child.stdin.write('go')
  await program.printed('port 81 true config')
})

it('fetches what playground code names literally, also while paused, and marks the copy', async () => {
  const { workbench, program, scratch, target, entriesIn } = await twoTargets(
    `process.stdin.on('data', () => { debugger })`,
  )
  await scratch.evaluate(
    `const last = { total: 3 }; Chest.inChest('runs', 'last', last); Chest.clipboard.add(last)`,
  )
  program.child.stdin.write('go')
  await target.whenPaused()
  await expect(target.evaluate(`Chest.named('runs').at('la' + 'st')`)).rejects.toThrow(
    `await Chest.named('runs').fetch('last')`,
  )
  expect((await target.evaluate(`Chest.named('runs').at('last')`)).tags).toEqual([
    { chest: 'runs', key: 'last (copy)' },
  ])
  await scratch.evaluate('last.total = 4')
  expect(await target.text(`Chest.named('runs').at('last').total`)).toBe('3')
  expect(
    await target.text(`(await Chest.named('runs').fetch('last')).total + Chest.clipboard.last.total`),
  ).toBe('8')
  await target.evaluate(`Chest.put('mine', Chest.named('runs').at('last'))`)
  expect(await entriesIn('runs')).toMatchObject([
    { isCopy: false, copies: [{ target: target.id, notes: [] }] },
  ])
  expect(await entriesIn('Default')).toMatchObject([{ isCopy: true }])
  expect(await workbench.problems()).toEqual([])
})

it('pastes the key that each process knows, and refuses code that would read another value', async () => {
  const { workbench, scratch, target, entryId } = await twoTargets()
  await scratch.evaluate(`Chest.put('job', 1)`)
  await target.evaluate(`Chest.put('job', 2)`)
  const code = async (key, { id }) =>
    (await workbench.run('chests.code', { entries: [await entryId('Default', key)], target: id }))[0]
  expect(await target.text(await code('job_2', target))).toBe('2')
  expect(await scratch.text(await code('job_2', scratch))).toBe('2')
  await expect(code('job', target)).rejects.toThrow("listed as 'job_2'")
})

it('loads all of the entries or none, visible from every frame', async () => {
  const { workbench, program, scratch, target, entryId } = await twoTargets(`
    function inner(order) { debugger }
    process.stdin.on('data', function outer() { inner('local') })`)
  await scratch.evaluate(`Chest.put('order', { id: 1 }); Chest.put('class', 2); Chest.put('process', 3)`)
  program.child.stdin.write('go')
  await target.whenPaused()
  const entries = await Promise.all(['order', 'class', 'process'].map((key) => entryId('Default', key)))
  const load = (names) =>
    workbench.run('chests.load', {
      target: target.id,
      variables: names.map((name, at) => ({ entry: entries[at], name })),
    })
  const names = await workbench.run('chests.variableNames', { entries, target: target.id })
  expect(names).toEqual(['order_saved', 'class_saved', 'process_saved'])
  for (const bad of ['order', 'two words', 'fine'])
    await expect(load(['fine', bad])).rejects.toMatchObject({
      name: 'InvalidNameError',
      details: { index: 1 },
    })
  expect(await workbench.run('playground.bindings', { target: target.id })).toEqual([])
  await load(names)
  await workbench.run('debugger.selectFrame', { target: target.id, frame: 1 })
  expect(await target.text('order_saved.id + class_saved + process_saved')).toBe('6')
})

it('says whether two entries are the very same object', async () => {
  const { workbench, scratch, target, entryId } = await twoTargets()
  await target.evaluate(
    `const one = {}; Chest.put('one', one); Chest.weak.put('again', one); Chest.put('twin', {})`,
  )
  await scratch.evaluate(`Chest.put('far', {})`)
  const compare = async (chest, key) =>
    workbench.run('chests.compare', {
      left: await entryId('Default', 'one'),
      right: await entryId(chest, key),
    })
  expect(await compare('WDefault', 'again')).toEqual({
    same: true,
    verdict: "'one' and 'again' are the very same object.",
  })
  expect(await compare('Default', 'twin')).toMatchObject({ same: false })
  expect(await compare('Default', 'far')).toMatchObject({
    same: false,
    verdict: expect.stringContaining('different processes'),
  })
})

it('edits the entries of a frozen process, which follows when it wakes', async () => {
  const { workbench, program, target, entryId, keysIn } = await twoTargets()
  await target.evaluate(`globalThis.order = {}; Chest.put('order', order)`)
  const entry = await entryId('Default', 'order')
  program.child.kill('SIGSTOP')
  await workbench.run('chests.transfer', { entries: [entry], to: { create: { name: 'kept' } }, mode: 'move' })
  expect(await keysIn('kept')).toEqual(['order'])
  program.child.kill('SIGCONT')
  expect(await target.text(`Chest.named('kept').at('order') === order`)).toBe('true')
})

it('completes the names and keys of chests, and the members of an entry', async () => {
  const { workbench, target } = await twoTargets()
  await target.evaluate(`Chest.inChest('failing', 'order', { total: 1 })`)
  const offered = async (code) =>
    (await workbench.run('playground.complete', { context: { target: target.id }, code })).completions.map(
      ({ name }) => name,
    )
  expect(await offered(`Chest.named('fa`)).toEqual(['failing'])
  expect(await offered(`Chest.named('failing').at('`)).toEqual(['order'])
  expect(await offered(`Chest.named('failing').at('order').tot`)).toContain('total')
})

it('lets the workers of a cluster make one chest and put one key, each finding its own', async () => {
  const workbench = await startWorkbench()
  const folder = tempFolder({
    'cluster.cjs': `const cluster = require('node:cluster')
      if (cluster.isPrimary) for (const _ of [1, 2]) cluster.fork()
      else {
        const jobs = Chest.create('jobs')
        jobs.put('job', cluster.worker.id)
        const waiting = setInterval(() => {
          if (!jobs.has('job_2')) return
          clearInterval(waiting)
          console.log('worker', cluster.worker.id, 'finds', jobs.at('job'))
        }, 10)
      }`,
  })
  const { id } = await workbench.run('targets.launch', {
    kind: 'script',
    program: join(folder, 'cluster.cjs'),
  })
  for (const worker of [1, 2])
    await expect.poll(workbench.on(id).output).toContain(`worker ${worker} finds ${worker}`)
  expect(await chestsOf(workbench).keysIn('jobs')).toEqual(['job', 'job_2'])
})
