import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { previewText } from '../../../shared/values/value'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, tempFolder } from '../../support/workbench'

describe.each(nodeMajors)('the playground in a running program on Node %i', (major) => {
  async function attached() {
    const folder = tempFolder({
      'main.mjs': `import { marks } from 'only-esm'; marks.push('program')
        globalThis.cart = new (class Cart { #rate = 2; lines = [3, 4]; #twice(n) { return n * 2 } total() { return this.lines.length * this.#rate } })()
        globalThis.spin = () => { for (;;); }
        process.stdin.resume(); console.log('up')`,
      'node_modules/only-esm/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
      'node_modules/only-esm/index.js': 'export const marks = []; export default 7',
    })
    const program = await startProgram({ file: join(folder, 'main.mjs'), cwd: '/', node: nodeBinary(major) })
    await program.printed('up')
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    const run = (code: string) =>
      workbench.run('playground.run', { context: { target: target.id }, code, owner: 'test' })
    return { program, workbench, target, run }
  }

  it('evaluates JavaScript and TypeScript, and keeps what they declare', async () => {
    const { target } = await attached()
    const transcript = [
      ['let n = 1', 'undefined'],
      ['n + 1', '2'],
      ['const n = n + 4; n', '5'],
      ['{ a: 1 }', '{a: 1}'],
      ['{ let n = 9; n }', '9'],
      ['({ n })', '{n: 5}'],
      ['({ n = 0, m = 2 } = { n: 6 }); [n, m]', 'Array(2) [6, 2]'],
      ['const { a, b = a + 1, ...rest } = { a: 1, c: 3 }; [a, b, rest.c]', 'Array(3) [1, 2, 3]'],
      ['twice(2)\nfunction twice(x: number): number { return x * 2 }\ntwice(n)', '12'],
      ['const viaTwice = () => twice(1); viaTwice.name', "'viaTwice'"],
      ['function twice() { return 0 }', 'undefined'],
      ['viaTwice()', '0'],
      ['class Point { constructor(public x: number) {} }\nnew Point(2)', 'Point {x: 2}'],
      ['enum Colour { Red, Green }\nColour.Green', '1'],
      ['new Set<number>([1]).size as number', '1'],
      ['if (n > 1) "big"; else "small"', "'big'"],
      ['let sum = 0; outer: for (const i of [1, 2, 3]) for (;;) { sum += i; continue outer } sum', '6'],
      ['do sum++; while (sum < 9)\nsum', '9'],
      ['for (var key in { k: 1 }); key', "'k'"],
      ['typeof missing + typeof n', "'undefinednumber'"],
      ['String.raw`a6` // a comment', "'a6'"],
      ['export const shared = 3; shared', '3'],
      ['cart.#rate = 3; [cart.total(), cart?.#rate, cart.#twice(4)]', 'Array(3) [6, 3, 8]'],
      ["loose = 1; ['loose', 'n', 'twice'].filter((name) => name in globalThis)", 'Array(0) []'],
    ]
    for (const [code = '', text] of transcript) expect(await target.text(code), code).toBe(text)
  })

  it('awaits, requires and imports as from the program', async () => {
    const { target, run, workbench } = await attached()
    expect(await target.text('await new Promise((done) => setTimeout(done, 5, 8))')).toBe('8')
    expect(
      await target.text('let all = []; for await (const x of [Promise.resolve(1), 2]) all.push(x); all'),
    ).toBe('Array(2) [1, 2]')
    expect(await target.text("require('node:path').basename('/a/b')")).toBe("'b'")
    expect(
      await target.text("import seven, { marks } from 'only-esm'\n[seven, marks[0]]".replace('\n', ';\n')),
    ).toBe("Array(2) [7, 'program']")
    expect(await target.text("(await import('only-esm')).marks === marks")).toBe('true')
    await expect(target.text("import { nothing } from 'only-esm'")).rejects.toThrow(
      "no export named 'nothing'",
    )

    const pending = await run('await new Promise((resolve) => { globalThis.finish = resolve })')
    expect(pending).toMatchObject({ state: 'pending', until: 'settled' })
    const settled = workbench.nextEvent('playground.settled')
    await target.evaluate('finish(4)')
    expect((await settled).outcome).toMatchObject({
      state: 'returned',
      value: { preview: [['number', '4']] },
    })
  })

  it('points an error at its line', async () => {
    const { run } = await attached()
    expect(await run('1\nconst x = = 2')).toMatchObject({
      message: 'SyntaxError: Unexpected token',
      line: 2,
      column: 11,
    })
    expect(await run('function f() {\n  return cart.no.thing\n}\nf()')).toMatchObject({ line: 2, column: 18 })
    expect(await run('1\n\ncart.missing()')).toMatchObject({
      message: 'TypeError: cart.missing is not a function',
      line: 3,
    })
    expect(await run('1\nnowhere')).toMatchObject({
      message: 'ReferenceError: nowhere is not defined',
      line: 2,
    })
    expect(await run('1\nthrow 42')).toMatchObject({ message: 'Uncaught 42', line: 2 })
    expect(await run("await 1\nawait Promise.reject(new RangeError('late'))")).toMatchObject({
      message: 'RangeError: late',
      line: 2,
    })
  })

  it('ends endless loops at the time limit, and the program lives', async () => {
    const { workbench, target, program } = await attached()
    await workbench.run('settings.change', { timeLimit: 150 })
    const tick = 'await new Promise(setImmediate);'
    for (const code of [
      'while (true) {}',
      `${tick} while (true) {}`,
      `${tick} spin()`,
      'while (true) await Promise.resolve()',
      `await (async () => { ${tick} for (;;) try { for (;;); } catch {} })()`,
    ]) {
      await expect(target.evaluate(code), code).rejects.toThrow('time limit of 0.15 s')
    }
    await workbench.run('settings.change', { timeLimit: 5000 })
    await target.evaluate("(async () => { throw new Error('unhandled') })()")
    expect(await target.text(`${tick} cart.total()`)).toBe('4')
    expect(program.child.exitCode).toBe(null)
    expect(await workbench.problems()).toEqual([])
  })

  it('evaluates in an object, where a declaration adds a slot', async () => {
    const { workbench, target } = await attached()
    const object = await target.evaluate('cart')
    const inside = async (code: string, context = { object }) =>
      previewText((await workbench.run('playground.evaluate', { context, code, owner: 'test' })).preview)
    expect(await inside('[total(), lines.length, rate, #rate, this.#rate, this === cart]')).toBe(
      'Array(6) [4, 2, 2, 2, 2, true]',
    )
    await inside('let note = 24; function noted() { return note + this.total() }; rate = 10')
    expect(await target.text('[cart.note, cart.noted()]')).toBe('Array(2) [24, 44]')
    expect(await inside('await 1, this.note')).toBe('24')
    const frozen = await target.evaluate('Object.freeze({ a: 1 })')
    await expect(inside('a = 2', { object: frozen })).rejects.toThrow('frozen')
    await expect(inside('let b = 2', { object: frozen })).rejects.toThrow('frozen')
  })

  it('completes names and live properties without side effects', async () => {
    const { workbench, target } = await attached()
    await target.evaluate(
      'let calls = 0; const box = { inner: { depth: 1 }, get loud() { calls++; return {} } }',
    )
    const offered = async (code: string) =>
      (await workbench.run('playground.complete', { context: { target: target.id }, code })).completions.map(
        ({ name }) => name,
      )
    expect(await offered('bo')).toEqual(expect.arrayContaining(['box', 'cart', 'require', 'Array']))
    expect(await offered('1 + box.inner.')).toContain('depth')
    expect(await offered("box['inner']?.de")).toContain('depth')
    expect(await offered('cart.')).toEqual(expect.arrayContaining(['#rate', 'lines', 'total']))
    expect(await offered('cart.total().')).toContain('toFixed')
    expect(await offered("'text'.")).toContain('padEnd')
    expect(await offered('box.loud.')).toEqual([])
    expect(await offered('cart.lines.pop().')).toEqual([])
    expect(await target.text('[calls, cart.lines.length]')).toBe('Array(2) [0, 2]')
    const inCart = await workbench.run('playground.complete', {
      context: { object: await target.evaluate('cart') },
      code: 'lines.',
    })
    expect(inCart.completions.map(({ name }) => name)).toContain('length')
  })
})
