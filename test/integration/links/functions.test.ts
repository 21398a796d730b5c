import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { linkFixture, startLinked } from '../../support/links'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { projectRoot, tempFolder } from '../../support/workbench'

describe.each(nodeMajors)('on Node %i', (major) => {
  const start = () => startLinked({ file: linkFixture('shop.mjs'), node: nodeBinary(major) })

  test('every kind of function takes links, behaves as before, and is put back', async () => {
    const { inside, workbench } = await start()
    const outcome = await inside(
      async ({ reflect, MetaLink, Cart, cart, pricing, checkout, effects, routes }) => {
        const uses = [
          [Cart.prototype, 'describe', () => cart.describe('a')],
          [Cart.prototype, 'size', () => cart.size],
          [Cart.prototype, 'set size', () => (cart.size = 2)],
          [Cart, 'count', () => Cart.count() - Cart.count()],
          [Cart.prototype, '#check', () => cart.apply('none')],
          [cart, 'get #secret', () => cart.apply('none')],
          [Cart.prototype, 'set #secret', () => cart.apply('none')],
          [Cart.prototype, 'save', () => cart.save({ put: async (id) => `key ${id}` })],
          [Cart.prototype, 'lines', () => [...cart.lines()]],
          [cart, 'onChange', () => cart.onChange.call(undefined, 1)],
          [routes[0], 'handle', () => routes[0].handle({ url: '/a' })],
          [pricing, 'round', () => checkout(cart)],
          [pricing, 'discount', () => checkout(cart)],
          [Cart.prototype, 'first', () => [cart.first({ a: 1, b: 2 }, [3]), effects.splice(0)]],
        ]
        const functions = () =>
          [Cart.prototype, Cart, cart, routes[0], pricing].flatMap((holder) =>
            Object.values(Object.getOwnPropertyDescriptors(holder)).flatMap(({ value, get, set }) =>
              [value, get, set].filter((part) => typeof part === 'function'),
            ),
          )
        const faces = () =>
          functions().map((one) => [one.name, one.length, one.constructor.name, String(one)].join())
        const originals = functions()
        const before = faces().join()
        const outcome = {}
        for (const [subject, selector, use] of uses) {
          const expected = JSON.stringify(await use())
          const nodes = (await reflect(subject).ast(selector)).find()
          const link = new MetaLink({ metaObject: 'node', selector: 'tag' })
          await Promise.all(nodes.map((node) => node.link(link)))
          const result = JSON.stringify(await use())
          const alike = faces().join() === before
          await link.uninstall()
          const restored = functions().every((one, index) => one === originals[index])
          outcome[selector] = [
            result === expected ? result : `${result} is not ${expected}`,
            nodes.length > 2 && nodes.every((node) => node.hasTag()),
            alike,
            restored,
          ]
        }
        return outcome
      },
    )
    const results = {
      describe: 'a basket none b true',
      size: 2,
      'set size': 2,
      count: -1,
      '#check': true,
      'get #secret': true,
      'set #secret': true,
      save: 'key 7',
      lines: [10, 20],
      onChange: 8,
      handle: 2,
      round: 29,
      discount: 29,
      first: [5, ['first']],
    }
    expect(outcome).toEqual(
      Object.fromEntries(
        Object.entries(results).map(([name, result]) => [name, [JSON.stringify(result), true, true, true]]),
      ),
    )
    expect(await workbench.problems()).toEqual([])
  })

  test('a constant that optimised code has built in is linked too, and detaching puts everything back', async () => {
    const { inside, target, program } = await start()
    const hits = await inside(async ({ reflect, MetaLink, Cart, pricing }) => {
      globalThis.originals = [pricing.discount, Cart.prototype.total]
      for (let round = 0; round < 50; round++) pricing.hot(100_000)
      let hits = 0
      const link = new MetaLink({ metaObject: () => hits++ })
      const { notes } = await (await reflect(pricing).ast('discount')).link(link)
      await (await reflect(Cart.prototype).ast('total')).children[0].link(link)
      pricing.hot(1000)
      return [hits, notes]
    })
    expect(hits).toEqual([1000, [expect.stringContaining('its own reference to discount')]])
    program.child.stdin.write('(() => { debugger })()')
    await target.whenPaused()
    await target.detach()
    await program.printed('=> undefined')
    program.child.stdin.write(
      '[originals[0] === pricing.discount, originals[1] === Cart.prototype.total, typeof __chestWorkbench]',
    )
    await program.printed('=> true,true,undefined')
  })

  test('stack traces and breakpoints in a linked method point at its source', async () => {
    const { inside, workbench, target, program, spot } = await start()
    const [before, after] = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
      const top = () => {
        try {
          cart.fail('x')
        } catch (error) {
          return error.stack.split('\n')[1].replace(/:\d+\)$/, '')
        }
      }
      const before = top()
      const link = new MetaLink({ metaObject() {} })
      for (const name of ['fail', 'total'])
        await Promise.all((await reflect(Cart.prototype).ast(name)).find().map((node) => node.link(link)))
      return [before, top()]
    })
    expect(after.replace('/./', '/')).toBe(before)
    expect(after).toContain(`shop.mjs:${spot('throw new').line}`)

    const { file, line } = spot('this.last =')
    await workbench.run('debugger.setBreakpoint', { file, line })
    program.child.stdin.write('checkout(cart)')
    const { frames } = await target.whenPaused()
    expect(frames.slice(0, 2)).toMatchObject([
      { name: expect.stringContaining('total'), file, line },
      { name: 'checkout' },
    ])
    expect(await target.text('sum')).toBe('30')
    await target.resume()
    await program.printed('=> 29')
  })

  test('links come and go under steady requests, and none of them fails', async () => {
    const { inside } = await startLinked({ file: linkFixture('busy-server.cjs'), node: nodeBinary(major) })
    const outcome = await inside(async ({ reflect, MetaLink, Orders, counts, served }) => {
      const silent = []
      for (let round = 0; round < 8; round++) {
        let hits = 0
        const link = new MetaLink({ metaObject: () => hits++ })
        const trees = await Promise.all(
          ['handle', 'price'].map((name) => reflect(Orders.prototype).ast(name)),
        )
        await Promise.all(trees.flatMap((tree) => tree.find().map((node) => node.link(link))))
        await served(10)
        await link.uninstall()
        if (hits === 0) silent.push(round)
      }
      await served(10)
      return {
        silent,
        failed: counts.failed,
        cutShort: counts.started - counts.finished,
        enough: counts.answered >= 90,
      }
    })
    expect(outcome).toEqual({ silent: [], failed: 0, cutShort: 0, enough: true })
  })
})

test('a link on an instance is for that object only, beside links for its class', async () => {
  const { inside } = await startLinked()
  const outcome = await inside(async ({ reflect, MetaLink, Cart, cart, other }) => {
    const log = []
    const logging = (text) => new MetaLink({ metaObject: () => log.push(text) })
    const keys = Reflect.ownKeys(cart).join()
    const own = await reflect(cart).ast('total')
    await own.link(logging('own method'))
    await own.find({ kind: 'read', name: 'a' })[0].link(logging('own read'))
    const untouched = Reflect.ownKeys(cart).join() === keys
    other.total()
    await (await reflect(Cart.prototype).ast('total')).children[1].link(logging('class'))
    cart.total()
    other.total()
    return [untouched, log]
  })
  expect(outcome).toEqual([true, ['own method', 'own read', 'own read', 'class', 'class']])
})

test('a class from the playground can be linked, and shows as it was written', async () => {
  const { target } = await startLinked()
  await target.evaluate('const rate = 2; class Box { twice(n) { for (;;) return Math.abs(n) * rate } }')
  await target.evaluate(
    "const tree = await reflect(Box.prototype).ast('twice'); const [call] = tree.find({ kind: 'call' })",
  )
  expect(await target.text('tree.find().slice(3).map((node) => node.source).join()')).toBe(
    "'return Math.abs(n) * rate,Math.abs(n),Math,n,rate'",
  )
  await target.evaluate("await call.link(new MetaLink({ metaObject: () => 21, control: 'instead' }))")
  expect(await target.text('new Box().twice(1)')).toBe('42')
})

test("a linked method still works once the workbench's connection is lost", async () => {
  const { inside, connection, program } = await startLinked()
  await inside(async ({ reflect, MetaLink, Cart }) => {
    await (await reflect(Cart.prototype).ast('total')).children[0].link(
      new MetaLink({ metaObject() {}, arguments: ['context'] }),
    )
  })
  connection.close()
  program.child.stdin.write('checkout(cart)')
  await program.printed('=> 29')
})

test('functions of a vm context, as under Jest, take links from code and from the editor', async () => {
  const inner =
    'const base = 10\nconst plus = (n) => n + base\nclass Sum {\n  of(n) {\n    return plus(n)\n  }\n}\n;({ Sum })\n'
  const source = `const file = require('node:path').join(__dirname, 'inner.js')
    globalThis.program = require('node:vm').runInNewContext(require('node:fs').readFileSync(file, 'utf8'), {}, file)
    process.stdin.resume()
    console.log('ready')`
  const folder = tempFolder({ 'inner.js': inner, 'main.cjs': source })
  const { inside, addInSource, list } = await startLinked({ file: join(folder, 'main.cjs') })
  await addInSource('base\nclass', 'read', { kind: 'count' }, 'n > 1', join(folder, 'inner.js'))
  const sums = await inside(async ({ reflect, MetaLink, Sum }) => {
    const [call] = (await reflect(Sum.prototype).ast('of')).find({ kind: 'call' })
    await call.link(
      new MetaLink({ metaObject: (proceed) => -proceed(), arguments: ['proceed'], control: 'instead' }),
    )
    return [1, 2].map((n) => new Sum().of(n))
  })
  expect(sums).toEqual([-11, -12])
  expect(await list()).toMatchObject([{ hits: 1 }, { hits: 2 }])
})

test("the library's MetaLink and reflect work in the program's own code, with code generation forbidden", async () => {
  const folder = tempFolder({
    'main.mjs': `import { MetaLink, reflect } from './library.mjs'
      class Box { open(n) { return Math.abs(n) } }
      await reflect(Box.prototype).ast('open').catch(({ message }) => console.log(message))
      console.log('ready')
      await new Promise((resolve) => process.stdin.once('data', resolve))
      process.stdin.destroy()
      const [call] = (await reflect(Box.prototype).ast('open')).find({ kind: 'call' })
      const link = new MetaLink({ metaObject: console, selector: 'log', arguments: ['selector', 'value'], control: 'after' })
      await call.link(link)
      new Box().open(-41)
      link.disable()
      new Box().open(-42)
      await link.uninstall()
      console.log('done', call.hasLink)`,
  })
  const entryPoints = [join(projectRoot, 'main/library/index.ts')]
  await build({
    entryPoints,
    outfile: join(folder, 'library.mjs'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  })
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const { program } = await startLinked({
    file: join(folder, 'main.mjs'),
    nodeArgs: ['--disallow-code-generation-from-strings'],
  })
  program.child.stdin.write('go')
  expect(await program.exited).toMatchObject({ code: 0 })
  expect(program.output()).toMatch(/needs Chest Workbench to be attached[\s\S]*abs 41\ndone false/)
})

test("constructor functions, a function's own properties and Node's own methods keep working", async () => {
  const source = `const { EventEmitter } = require('node:events')
    function Point(x) {
      if (!(this instanceof Point)) return new Point(x)
      this.x = x
      Point.made++
    }
    Point.made = 0
    const use = () => [Point(1), new Point(2)].map((made) => [made.x, made instanceof Point, made.constructor === Point])
    globalThis.program = { Point, use, grow: () => (Point.extra = 1), emitter: new EventEmitter(), EventEmitter }
    process.stdin.resume()
    console.log('ready')`
  const { inside } = await startLinked({ source })
  const outcome = await inside(async ({ reflect, MetaLink, Point, use, grow, emitter, EventEmitter }) => {
    const log = []
    const link = new MetaLink({ metaObject: log, selector: 'push', arguments: ['selector'] })
    const point = await reflect(Point).ast()
    await Promise.all([point, ...point.find({ kind: 'call' })].map((node) => node.link(link)))
    const made = use()
    grow()
    const emit = await reflect(emitter).ast('emit')
    await emit.link(link)
    const inner = await emit
      .find({ kind: 'call' })[0]
      .link(link)
      .catch(({ message }) => message)
    emitter.emit('a')
    new EventEmitter().emit('b')
    await link.uninstall()
    return { made, log, inner, own: [Point.made, Point.extra, Point.prototype.constructor === Point] }
  })
  expect(outcome).toEqual({
    made: [
      [1, true, true],
      [2, true, true],
    ],
    log: ['Point', 'Point', 'Point', 'Point', 'emit'],
    inner: expect.stringContaining('part of Node itself'),
    own: [2, 1, true],
  })
})

test('stepping goes through a linked method line by line, and shows none of our variables', async () => {
  const { inside, workbench, target, program, spot } = await startLinked()
  await inside(async ({ reflect, MetaLink, Cart }) => {
    const link = new MetaLink({ metaObject: 'node', selector: 'tag' })
    await Promise.all((await reflect(Cart.prototype).ast('total')).find().map((node) => node.link(link)))
  })
  await workbench.run('debugger.setBreakpoint', { file: program.file, line: spot('return discount').line })
  program.child.stdin.write('checkout(cart)')
  await target.whenPaused()
  const lines = []
  for (const kind of ['into', 'over', 'over']) {
    await workbench.run('debugger.step', { target: target.id, kind })
    lines.push((await target.whenPaused()).frames[0].line)
  }
  expect(lines).toEqual(['const sum', 'this.last =', 'return this.last'].map((text) => spot(text).line))
  const { page } = await workbench.run('debugger.scope', { target: target.id, frame: 0, scope: 0 })
  expect(page.rows.map(({ name }) => name).sort()).toEqual(['rate', 'sum', 'this'])
})

test("a link for one object goes by the method's this inside a nested function", async () => {
  const source = `class Box { each() { return [1].map(function (n) { return Math.abs(n) }, 'inner') } }
    globalThis.program = { one: new Box(), two: new Box(), Box }
    process.stdin.resume()
    console.log('ready')`
  const { inside } = await startLinked({ source })
  const log = await inside(async ({ reflect, MetaLink, one, two, Box }) => {
    const log = []
    await (await reflect(Box.prototype).ast('each')).children[0].link(new MetaLink({ metaObject() {} }))
    const [call] = (await reflect(one).ast('each')).find({ name: 'abs' })
    await call.link(new MetaLink({ metaObject: log, selector: 'push', arguments: ['object'] }))
    one.each()
    two.each()
    return log
  })
  expect(log).toEqual(['inner'])
})

test('on a paused frame, code makes a link without the program going on, and the method still looks like itself', async () => {
  const { workbench, target, program, spot } = await startLinked()
  const looks = await target.text('program.Cart.prototype.total')
  await workbench.run('debugger.setBreakpoint', { file: program.file, line: spot('const sum').line })
  program.child.stdin.write('cart.total()')
  await target.whenPaused()
  await target.evaluate(`const [call] = (await reflect(this).ast('total')).find({ kind: 'call' })
    await call.link(new MetaLink({ metaObject: () => 1, control: 'instead' }))`)
  expect(await target.text('this.total(5)')).toBe('5')
  expect(await target.text('program.Cart.prototype.total')).toBe(looks)
})
