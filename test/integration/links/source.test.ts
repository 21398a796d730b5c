import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { linkedTo, linkFixture, startLinked } from '../../support/links'
import { projectRoot, startProgram, startWorkbench, tempFolder } from '../../support/workbench'

const count = { kind: 'count' }

test('the nodes around a place are offered innermost first', async () => {
  const { workbench, target, spot } = await startLinked()
  const picks = await workbench.run('links.nodesAt', { target: target.id, ...spot('b, 0)') })
  expect(picks.map(({ kind, source, within }) => [kind, source.slice(0, 12), within])).toEqual([
    ['read', 'b', 'Cart.total'],
    ['return', 'a + b', 'Cart.total'],
    ['method', '(a, b) => a ', '(anonymous)'],
    ['call', 'this.prices.', 'Cart.total'],
    ['assignment', 'sum = this.p', 'Cart.total'],
    ['statement', 'const sum = ', 'Cart.total'],
    ['method', 'total(rate =', 'Cart.total'],
  ])
})

test('collect, count and log, with conditions on the variables there', async () => {
  const { addInSource, target, list, workbench } = await startLinked()
  const collecting = await addInSource(
    'last = sum',
    'assignment',
    { kind: 'collect', chest: 'totals', limit: 3 },
    'rate > 1 && newValue > sum',
  )
  const counting = await addInSource('#check(coupon) {', 'method', count, "coupon !== 'skip'")
  await addInSource('discount(round', 'call', { kind: 'log' })
  await addInSource('url.length', 'read', count)
  await addInSource('id + delta', 'return', count, 'this.id === 8')
  expect(collecting).toMatchObject({
    title: 'Cart.total › last =',
    detail: 'collect → totals if rate > 1 && newValue > sum',
    pending: false,
  })

  const use =
    "const { cart, other, checkout, routes } = program; for (let rate = 1; rate < 1000; rate++) cart.total(rate); cart.apply('a'); cart.apply('skip'); checkout(cart); routes[0].handle({ url: '' }); cart.onChange(); other.onChange()"
  await target.evaluate(use)
  expect(
    await target.text("[...Chest.named('totals').contents().values()].map(({ value }) => value).join()"),
  ).toBe("'60,90,120'")
  expect(await list()).toMatchObject([
    { hits: 3, enabled: false, problem: expect.stringContaining('limit') },
    { hits: 1 },
    { hits: 1 },
    { hits: 1 },
    { hits: 1 },
  ])
  expect(await target.output()).toContain('checkout › discount(30) → 29')

  await workbench.run('links.setEnabled', { id: counting.id, enabled: false })
  await workbench.run('links.setEnabled', { id: collecting.id, enabled: true })
  await target.evaluate(use)
  expect((await list()).slice(0, 2)).toMatchObject([{ hits: 6 }, { hits: 1, enabled: false }])

  const batches: unknown[] = []
  workbench.subscribe((event, payload) => void (event === 'links.hits' && batches.push(payload)))
  await target.evaluate("for (let n = 0; n < 10_000; n++) program.routes[0].handle({ url: '' })")
  await target.evaluate('program.cart.id')
  expect(batches).toEqual([[[expect.any(String), 10_002]]])
  expect(await workbench.problems()).toEqual([])
})

test('code that cannot be linked says why, and leaves no link', async () => {
  const { addInSource, list } = await startLinked()
  await expect(addInSource('created++', 'assignment', count)).rejects.toThrow(
    'A constructor cannot be replaced',
  )
  await expect(addInSource('routes.push', 'call', count)).rejects.toThrow('in no function')
  await expect(addInSource('last = sum', 'assignment', count, 'a b')).rejects.toThrow('Unexpected token')
  await expect(addInSource('last = sum', 'assignment', count, 'this.#missing')).rejects.toThrow('#missing')
  expect(await list()).toEqual([])
})

test('while paused, a link is compiled on a frame that shares the closure, or else before the next call', async () => {
  const { addInSource, workbench, target, program, spot, list } = await startLinked()
  await workbench.run('debugger.setBreakpoint', {
    file: program.file,
    line: spot("cart.status = 'paid'").line,
  })
  program.child.stdin.write('checkout(cart), record = cart.first({ a: 1, b: 1 }, [1]), effects.length')
  await target.whenPaused()
  expect(await addInSource('effects.push(effect)', 'call', count)).toMatchObject({ pending: false })
  expect(await addInSource('last = sum', 'assignment', count)).toMatchObject({ pending: true })
  await target.resume()
  await program.printed('=> 1')
  await expect.poll(list).toMatchObject([{ hits: 1 }, { hits: 1, pending: false }])
})

test('a custom link is drafted as code that runs', async () => {
  const { pick, workbench, target, program } = await startLinked()
  const { handle } = await target.evaluate('program.cart')
  const drafts = [
    { target: target.id, pick: await pick('reduce', 'call') },
    { target: target.id, pick: await pick('#secret > 3', 'read') },
    { target: target.id, pick: await pick('discount(round', 'return') },
    { ref: { target: target.id, handle }, slot: { kind: 'property', name: 'depth' } },
  ]
  for (const draft of drafts) await target.evaluate(await workbench.run('links.draft', draft))
  await target.evaluate("program.cart.total(); program.cart.apply('abc'); program.cart.depth(0)")
  await program.printed('[ 10, 20 ] [ [Function (anonymous)], 0 ] 30')
  expect((await workbench.run('links.list', {})).map(({ hits }) => hits)).toEqual([1, 1, 0, 1])
})

test('links come back after a restart, in time for the first call, also when the file has changed', async () => {
  const source = `class Meter {
  add(n) {
    return Math.abs(n)
  }
}
const double = (n) => n * 2
for (let n = 0; n < 5; n++) new Meter().add(double(n))
process.stdin.on('data', () => new Meter().add(double(1)))
console.log('ready')
`
  const file = join(tempFolder({ 'meter.cjs': source }), 'meter.cjs')
  const first = await startLinked({ file })
  await first.addInSource('abs(n)', 'call', count)
  await first.addInSource('n * 2', 'return', count)
  await first.workbench.close()

  const workbench = await startWorkbench({ dataDir: first.workbench.dataDir })
  expect(await workbench.run('links.list', {})).toMatchObject([{ waiting: true }, { waiting: true }])
  const run = async () => {
    const { id } = await workbench.run('targets.launch', { kind: 'script', program: file })
    await expect.poll(workbench.on(id).output).toContain('ready')
    return id
  }
  const second = await run()
  await expect
    .poll(() => workbench.run('links.list', {}))
    .toMatchObject([{ hits: 5, waiting: false }, { hits: 5 }])
  await workbench.run('targets.stop', { target: second })

  writeFileSync(
    file,
    `// One line more.\n${source.replace('n * 2', 'n + n')}\nsetInterval(() => new Meter().add(1), 5)`,
  )
  await run()
  await expect
    .poll(() => workbench.run('links.list', {}))
    .toMatchObject([{ waiting: false, ranges: [{ line: 4 }] }, { problem: 'double no longer has this code' }])
  await expect.poll(async () => (await workbench.run('links.list', {}))[0].hits).toBeGreaterThan(5)
  expect(await workbench.problems()).toEqual([])
})

test('a collect point is served by a link where it can be, and misses nothing', async () => {
  const { workbench, target, program, spot } = await startLinked()
  const collect = (text: string, expression: string) =>
    workbench.run('debugger.setBreakpoint', {
      file: program.file,
      line: spot(text).line,
      action: { kind: 'collect', expression, chest: expression, limit: 100 },
    })
  await target.evaluate('const original = program.Cart.prototype.total')
  const point = await collect('this.last =', 'sum')
  await collect('created++', 'id')
  await expect.poll(() => target.text('program.Cart.prototype.total === original')).toBe('false')

  program.child.stdin.write('cart.total(), new Cart(1, [1]).total(), "done"')
  await program.printed('=> done')
  expect(
    await target.text(
      "['sum', 'id'].map((name) => [...Chest.named(name).contents().values()].map(({ value }) => value)).join(' ')",
    ),
  ).toBe("'30,1 1'")
  expect(await workbench.run('links.list', {})).toEqual([])
  await workbench.run('debugger.removeBreakpoints', { ids: [point.id] })
  await expect.poll(() => target.text('program.Cart.prototype.total === original')).toBe('true')
})

const typed = {
  'tax.ts':
    'export const rate: number = 2\nexport function withTax(net: number): number {\n  return net * rate\n}\n',
  'till.ts': `import { rate, withTax } from './tax'
import * as tax from './tax'

interface Line { price: number }

class Till {
  private sold: Line[] = []

  sell(line: Line): number {
    this.sold.push(line as Line)
    const due: number = withTax(line.price!) + rate
    if (due < 0) throw new Error('negative')
    return due
  }
}
Object.assign(globalThis, { program: { Till, tax } })
process.stdin.resume()
console.log('ready')
`,
}

test.each(['commonjs', 'module'])(
  'under tsx (%s), nodes, conditions, traces and edits go by the TypeScript',
  async (type) => {
    const file = join(tempFolder({ ...typed, 'package.json': JSON.stringify({ type }) }), 'till.ts')
    const nodeArgs = ['--import', join(projectRoot, 'node_modules/tsx/dist/loader.mjs')]
    const [workbench, program] = await Promise.all([startWorkbench(), startProgram({ file, nodeArgs })])
    await program.printed('ready')
    const { inside, addInSource, list, target } = await linkedTo(workbench, program)
    await addInSource('withTax(line', 'call', count, 'line.price > rate')

    const outcome = await inside(async ({ reflect, MetaLink, Till, tax }) => {
      const nodes = (await reflect(Till.prototype).ast('sell')).children[1].find()
      const senders = []
      await (await reflect(tax).ast('withTax')).link(
        new MetaLink({ metaObject: senders, selector: 'push', arguments: ['sender'] }),
      )
      const dues = [1, 5].map((price) => new Till().sell({ price }))
      try {
        new Till().sell({ price: -9 })
      } catch ({ stack }) {
        return {
          nodes: nodes.map(({ kind, line, source }) => `${kind} ${line} ${source}`),
          dues,
          sender: senders[0],
          top: stack.split('\n')[1],
        }
      }
    })
    expect(outcome).toEqual({
      nodes: [
        'statement 11 const due: number = withTax(line.price!) + rate',
        'assignment 11 due: number = withTax(line.price!) + rate',
        'call 11 withTax(line.price!)',
        'read 11 line.price',
        'read 11 line',
        'read 11 rate',
      ],
      dues: [4, 12],
      sender: { name: 'sell', file, line: 11 },
      top: expect.stringContaining(`${file}:12:24`),
    })
    expect((await list())[0].hits).toBe(1)

    const { handle } = await target.evaluate('program.Till.prototype.sell')
    const { source, generated, line } = await workbench.links.sourceOf(target.id, handle)
    expect([source.split('\n')[0], generated, line]).toEqual(['sell(line: Line): number {', true, 9])
    const edited = await workbench.links.recompile(target.id, {
      handle,
      source: source.replace('+ rate', '* rate'),
      owner: 'test:edit',
    })
    await workbench.run('playground.bind', { name: 'edited', ref: edited.value, fromChest: false })
    expect(await target.text('edited.call(new program.Till(), { price: 5 })')).toBe('20')
  },
)

test.each(['mjs', 'cjs'])(
  'in an .%s file, a linked method is no reason for a breakpoint to be hit more often',
  async (extension) => {
    const source = `class Pair {
  never() {
    return 0
  }
  twice(n) {
    const result = n * 2
    return result
  }
}
globalThis.program = { Pair }
process.stdin.on('data', () => console.log('result', new Pair().twice(2)))
console.log('ready')
`
    const { workbench, program, spot, addInSource, target } = await startLinked({
      source,
      name: `pair.${extension}`,
    })
    const breakAt = (text: string, action?: object) =>
      workbench.run('debugger.setBreakpoint', { file: program.file, line: spot(text).line, action })
    await breakAt('return 0', { kind: 'log', message: 'never' })
    await breakAt('const result', { kind: 'log', message: 'before' })
    await addInSource('n * 2', 'assignment', count)
    await breakAt('return result', { kind: 'collect', expression: 'result', chest: 'results', limit: 10 })
    await breakAt('never()')
    program.child.stdin.write('go')
    await program.printed('result 4')
    await expect
      .poll(async () =>
        (await workbench.run('debugger.breakpoints', {}))
          .toSorted((a, b) => a.line - b.line)
          .map(({ hits }) => hits),
      )
      .toEqual([0, 0, 1, 1])
    expect(await target.text("Chest.named('results').contents().size")).toBe('1')
  },
)

test("a pending link on a module's function takes effect in a loop that never yields, and no call is cut short", async () => {
  const { addInSource, workbench, target, program, spot, list } = await startLinked()
  await workbench.run('debugger.setBreakpoint', {
    file: program.file,
    line: spot("cart.status = 'paid'").line,
  })
  program.child.stdin.write('checkout(cart), [1, 2, 3, 4].map((n) => pricing.round(n * 5))')
  await target.whenPaused()
  expect(
    await addInSource('round(price / step)', 'call', count, undefined, linkFixture('pricing.mjs')),
  ).toMatchObject({ pending: true })
  await target.resume()
  await program.printed('=> 5,10,15,20')
  await expect.poll(list).toMatchObject([{ hits: 4, pending: false }])
})
