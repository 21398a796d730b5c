import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { previewText } from '../../../shared/values/value'
import { chestsOf, libraryPath } from '../../support/chests'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, stayAlive } from '../../support/workbench'

const orderClass = (rate) => `
  class Order {
    #token = 'abc'
    constructor(id, prices) { this.id = id; this.prices = prices; this.self = this }
    total() { return this.prices.reduce((a, b) => a + b) * ${rate} }
  }
  globalThis.Order = Order
  console.log('ready');`

async function factsOf(workbench, key, chest = 'Default') {
  await workbench.run('store.flush', {})
  return (await chestsOf(workbench).entriesIn(chest)).find((entry) => entry.key === key)
}

describe.each(nodeMajors)('on Node %i', (major) => {
  it('feeds a value from a crashed run to the fixed code, while paused', async () => {
    const node = nodeBinary(major)
    const first = await startWorkbench()
    const before = await startProgram({ node, source: orderClass(0) + stayAlive })
    await before.printed('ready')
    const buggy = await first.attach(before)
    await buggy.evaluate(`const order = new Order(7, [1, 2]); order.error = new TypeError('no'); order.url = new URL('http://a.test/b')
      Chest.put('failing', order); order.id = 8`)
    expect((await factsOf(first, 'failing')).snapshot).toMatchObject({
      onDisk: true,
      whileRunning: false,
      placeholders: 0,
      notes: [expect.stringContaining('private fields of Order')],
    })
    before.child.kill('SIGKILL')
    await first.close()

    const second = await startWorkbench({ dataDir: first.dataDir })
    expect(await factsOf(second, 'failing')).toMatchObject({
      state: 'saved',
      from: expect.stringContaining('program.cjs'),
    })
    const after = await startProgram({
      node,
      source: `${orderClass(2)} process.stdin.once('data', () => { debugger; console.log('went on') })`,
    })
    await after.printed('ready')
    const fixed = await second.attach(after)
    after.child.stdin.write('go')
    await fixed.whenPaused()
    expect(
      await fixed.text(
        `const old = Chest.at('failing'); [old.id, old.total(), old instanceof Order, old.self === old, old['#token']].join()`,
      ),
    ).toBe("'7,6,true,true,abc'")
    expect(
      await fixed.text(
        `[old.error instanceof TypeError, old.error.stack.split('\\n')[0], old.url.pathname, Object.keys(old.url)].join()`,
      ),
    ).toBe("'true,TypeError: no,/b,'")
    expect(after.output()).not.toContain('went on')

    const scratch = await second.scratch()
    expect(await scratch.text(`Chest.at('failing')`)).toMatch(/^Order \{id: 7/)
    expect(await second.problems()).toEqual([])
  })

  it('links a copy to a class of a vm context, as under Jest, and guesses at none that is in two', async () => {
    const workbench = await startWorkbench()
    await (await workbench.scratch()).evaluate(
      `${orderClass(0)} class Twin {}; Chest.put('order', new Order(7, [1, 2])); Chest.put('twin', new Twin())`,
    )
    const sandboxed = `${orderClass(2)} class Twin { which() {} }; () => { debugger; return Twin }`
    const source = `const vm = require('node:vm'); globalThis.Twin = class Twin { which() {} }
      globalThis.closed = vm.runInNewContext('() => {}', { require() { throw 'no modules here' } })
      process.stdin.once('data', vm.runInNewContext(${JSON.stringify(sandboxed)}))
      vm.runInNewContext('class Dropped {}'); console.log('ready')`
    const program = await startProgram({ node: nodeBinary(major), source })
    await program.printed('ready')
    const target = await workbench.attach(program)
    program.child.stdin.write('go')
    await target.whenPaused()
    expect(
      await target.text(
        `[Chest.at('order') instanceof Order, Chest.at('order').total(), typeof Chest.at('twin').which].join()`,
      ),
    ).toBe("'true,6,undefined'")
  })

  it('keeps the built-in kinds of a program with frozen intrinsics', async () => {
    const workbench = await startWorkbench()
    const nodeArgs = ['--frozen-intrinsics']
    const target = await workbench.attach(
      await startProgram({ node: nodeBinary(major), nodeArgs, source: stayAlive }),
    )
    await target.evaluate(
      `Chest.put('all', [new Map([[1, 2]]), new Date(5), new TypeError('no'), Promise.resolve()])`,
    )
    await target.detach()
    expect(
      await (await workbench.scratch()).text(
        `const [map, date, error, promise] = Chest.at('all'); [map.get(1), date.getTime(), error instanceof TypeError, promise.of].join()`,
      ),
    ).toBe("'2,5,true,Promise'")
  })

  it('takes what a program stores as it exits', async () => {
    const workbench = await startWorkbench()
    const source = `for (let i = 0; i < 3000; i++) globalThis.Chest.add({ i, tax() {} })`
    const program = await startProgram({ node: nodeBinary(major), source, flag: '--inspect-brk' })
    const target = await workbench.attach(program)
    await target.whenPaused()
    await target.resume()
    await program.exited
    await expect.poll(async () => (await factsOf(workbench, 'Default_1'))?.state).toBe('saved')
    const [{ entries }] = await workbench.run('chests.list', {})
    expect(entries.filter(({ state }) => state === 'saved')).toHaveLength(3000)
    expect((await factsOf(workbench, 'Default_1')).snapshot.placeholders).toBe(1)
  })
})

it('copies a live value into another process as it is now', async () => {
  const workbench = await startWorkbench()
  const source = orderClass(1) + stayAlive
  const [one, other] = await Promise.all(
    [1, 2].map(async () => {
      const program = await startProgram({ source })
      await program.printed('ready')
      return workbench.attach(program)
    }),
  )
  await one.evaluate(
    `Chest.put('order', new Order(1, [5])); Chest.at('order').prices.push(6); Chest.at('order').text = 'é'.repeat(3e6)`,
  )
  expect(
    await other.text(
      `const key = 'order'; const copy = await Chest.default.fetch(key); copy.prices.push(1); [copy.total(), copy.text.length]`,
    ),
  ).toContain('[12, 3000000]')
  expect(await one.text(`Chest.at('order').total()`)).toBe('11')
})

it('takes a large value in slices between which the program runs, and says so', async () => {
  const workbench = await startWorkbench()
  const source = `globalThis.turns = 0; (function turn() { turns++; setImmediate(turn) })()
    globalThis.seen = new Set()
    class Probe { [Symbol.for('chest.additional')]() { seen.add(turns) } }
    globalThis.big = Array.from({ length: 200_000 }, (_, i) => i % 1000 ? { i } : new Probe()); console.log('ready')`
  const program = await startProgram({ source })
  await program.printed('ready')
  const target = await workbench.attach(program)
  await target.evaluate(`Chest.put('big', big)`)
  expect((await factsOf(workbench, 'big')).snapshot).toMatchObject({ whileRunning: true, onDisk: true })
  expect(Number(await target.text('seen.size'))).toBeGreaterThan(2)
})

it('leaves a value past the limit live only, and saves it on request with progress', async () => {
  const workbench = await startWorkbench()
  const scratch = await workbench.scratch()
  await scratch.evaluate(`Chest.put('huge', Buffer.alloc(14e6, 'abc'))`)
  const { id, snapshot } = await factsOf(workbench, 'huge')
  expect(snapshot).toEqual({ state: 'tooLarge', reason: expect.stringContaining('16 MB') })
  expect(await workbench.run('store.status', {})).toEqual({ state: 'saved', liveOnly: 1 })

  const progress = workbench.nextEvent('store.progress')
  const cancelled = workbench.run('store.save', { entry: id, task: 'first' })
  await progress
  await workbench.run('store.cancel', { task: 'first' })
  await expect(cancelled).rejects.toMatchObject({ name: 'AbortError' })
  await workbench.run('store.save', { entry: id })
  expect(await workbench.run('store.flush', {})).toEqual({ state: 'saved', liveOnly: 0 })
  await workbench.close()

  const reopened = await (await startWorkbench({ dataDir: workbench.dataDir })).scratch()
  expect(await reopened.text(`Chest.at('huge').equals(Buffer.alloc(14e6, 'abc'))`)).toBe('true')
})

it('compares a live entry with its snapshot, and freezes a further copy', async () => {
  const workbench = await startWorkbench()
  const scratch = await workbench.scratch()
  await scratch.evaluate(`const cart = { items: 1, owner: 'ada' }; Chest.put('cart', cart); cart.items = 2`)
  const entry = (await factsOf(workbench, 'cart')).id
  const { key } = await workbench.run('store.freeze', { entry })
  await scratch.evaluate('cart.items = 3')
  const frozen = await factsOf(workbench, key)
  expect(frozen).toMatchObject({ key: 'cart_frozen', state: 'saved', isCopy: true })

  for (const [left, was] of [
    [{ entry, asStored: true }, '1'],
    [{ entry: frozen.id }, '2'],
  ]) {
    const { id, counts } = await workbench.run('compare.open', { left, right: { entry } })
    const [row] = await workbench.run('compare.rows', { id, offset: 1, count: 1 })
    expect([counts.changed, row.name, previewText(row.left), previewText(row.right)]).toEqual([
      1,
      'items',
      was,
      '3',
    ])
  }
})

it('previews a saved entry as its snapshot is, with nothing that the snapshot leaves out', async () => {
  const workbench = await startWorkbench()
  const target = await workbench.attach(await startProgram({ source: stayAlive }))
  await target.evaluate(`class Login { static [Symbol.for('chest.exclude')] = ['password']; password = 'hunter2' }
    const cart = { items: 1 }
    Chest.put('login', new Login()); Chest.put('env', process.env); Chest.put('cart', cart); cart.items = 2
    Chest.put('hit', { value: new Login(), time: 0, place: 'a.js:1' })`)
  await workbench.run('store.save', { entry: (await factsOf(workbench, 'cart')).id })
  const { list } = chestsOf(workbench)
  expect((await list()).Default[0]).toBe("login live Login {password: 'hunter2'}")
  await target.detach()
  const saved = [
    'login saved Login {…}',
    'env saved <process.env>',
    'cart saved {items: 2}',
    'hit saved {value: Login {…}, …}',
  ]
  expect((await list()).Default).toEqual(saved)
  await workbench.close()
  const folder = join(workbench.dataDir, 'chests')
  expect(
    readdirSync(folder)
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join(),
  ).not.toContain('hunter2')
  expect((await chestsOf(await startWorkbench({ dataDir: workbench.dataDir })).list()).Default).toEqual(saved)
})

it('gives a snapshot to what the library held, and to what leaves a weak chest', async () => {
  const workbench = await startWorkbench()
  const source = `const { Chest } = require(${JSON.stringify(await libraryPath())})
    Chest.put('early', { a: 1 }); Chest.weak.put('light', globalThis.kept = { b: 2 }); console.log('ready'); ${stayAlive}`
  const program = await startProgram({ source })
  await program.printed('ready')
  await workbench.attach(program)
  await expect.poll(async () => (await factsOf(workbench, 'early'))?.snapshot?.onDisk).toBe(true)
  expect((await factsOf(workbench, 'light', 'WDefault')).snapshot).toBeUndefined()
  await workbench.run('chests.move', { from: 'WDefault', key: 'light', to: 'Default' })
  expect((await factsOf(workbench, 'light')).snapshot.onDisk).toBe(true)
})

it('survives a hook that never returns', async () => {
  const workbench = await startWorkbench()
  await workbench.run('settings.change', { timeLimit: 1000 })
  const source = `class Stuck { [Symbol.for('chest.additional')]() { for (;;); } }
    process.stdin.on('data', () => { Chest.put('stuck', new Stuck()); Chest.put('fine', [1]); console.log('stored') })`
  const program = await startProgram({ source })
  const target = await workbench.attach(program)
  program.child.stdin.write('go')
  await program.printed('stored')
  expect((await factsOf(workbench, 'stuck')).snapshot).toEqual({
    state: 'failed',
    reason: expect.stringContaining('time limit'),
  })
  expect([(await factsOf(workbench, 'fine')).snapshot.state, await target.text('1 + 1')]).toEqual([
    'taken',
    '2',
  ])
})
