import { describe, expect, it } from 'vitest'
import { previewText, type Row } from '../../../shared/values/value'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, stayAlive } from '../../support/workbench'

const line = ({ name, role, value }: Row) => `${name}: ${value ? previewText(value.preview) : `<${role}>`}`

describe.each(nodeMajors)('values on Node %i', (major) => {
  async function attached(source = '') {
    const program = await startProgram({
      source: `${source};${stayAlive}console.log('up')`,
      node: nodeBinary(major),
    })
    await program.printed('up')
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    const rows = async (code: string, offset = 0, count = 100) =>
      (await target.page(await target.evaluate(code), offset, count)).rows.map(line)
    return { workbench, target, rows }
  }

  it('previews each kind of value exactly', async () => {
    const { target } = await attached()
    const previews = {
      '-0': '-0',
      '10n ** 30n': '1000000000000000000000000000000n',
      "'a\\n\\'\\ud800'": "'a\\n\\'\\ud800'",
      "Symbol('id')": 'Symbol(id)',
      '[1, , [2]]': 'Array(3) [1, <empty>, Array(1)]',
      "({ a: 1, 'b c': {}, get d() { return 1 } })": "{a: 1, 'b c': {…}, d: (…)}",
      '({ value: { id: 7 }, time: 1, place: 2 })': '{value: {id: 7}, time: 1, place: 2}',
      'const hit = { value: 0, time: 1, place: 2 }; hit.value = hit': '{value: {…}, time: 1, place: 2}',
      'Object.create(null)': '[null prototype] {}',
      "new Map([['a', 1]])": "Map(1) {'a' => 1}",
      'new Set([null])': 'Set(1) {null}',
      'Buffer.from([1, 2])': 'Buffer(2) [1, 2]',
      'new Date(0)': 'Date 1970-01-01T00:00:00.000Z',
      '/a+/gi': '/a+/gi',
      "new RangeError('far')": 'RangeError: far',
      'Promise.resolve(3)': 'Promise {<fulfilled> 3}',
      "new URL('http://a.test/b')": "URL 'http://a.test/b'",
      'new Number(4)': 'Number 4',
      'new (class Secret { #x = 7 })()': 'Secret {#x: 7}',
      '(function add(a) { for (;;) return a + Math.PI })': 'ƒ add(a) { for (;;) return a + Math.PI }',
      '(class Cart {})': 'class Cart',
      '(class Cart {}).prototype': 'Cart.prototype',
    }
    for (const [code, preview] of Object.entries(previews))
      expect(await target.text(code), code).toBe(preview)
  })

  it("runs none of the program's code", async () => {
    const { workbench, target, rows } = await attached(`
      globalThis.runs = []
      Error.prepareStackTrace = () => runs.push('prepareStackTrace')
      const traps = new Proxy({}, { get: (_, trap) => () => { runs.push(trap) } })
      class Loud {
        #quiet = 1 // #imagined;
        get #secret() { return runs.push('private getter') }
        get size() { return runs.push('getter') }
        get [Symbol.toStringTag]() { runs.push('tag') }
        toString() { runs.push('toString') }
        [Symbol.iterator]() { runs.push('iterator') }
        [Symbol.for('nodejs.util.inspect.custom')]() { runs.push('custom') }
      }
      const rejected = Promise.reject(new Error('no')); rejected.catch(() => {})
      globalThis.zoo = { loud: new Loud(), proxy: new Proxy({ a: 1 }, traps), heir: Object.create(new Proxy({}, traps)),
        error: new Error('bad'), rejected, hollow: Object.create(Loud.prototype) }`)
    expect(await rows('zoo')).toHaveLength(6)
    expect(await rows('zoo.loud')).toEqual([
      '#quiet: 1',
      '#secret: <accessor>',
      'size: <accessor>',
      '[Symbol(Symbol.toStringTag)]: <accessor>',
    ])
    expect(await rows('zoo.proxy')).toEqual(
      expect.arrayContaining(['[[Target]]: {a: 1}', '[[Handler]]: Proxy']),
    )
    expect(await rows('zoo.heir')).toEqual(['[[Prototype]]: Proxy'])
    expect(await rows('zoo.error')).toEqual(['stack: <accessor>', "message: 'bad'"])
    expect(await rows('zoo.rejected')).toEqual([
      "[[PromiseState]]: 'rejected'",
      '[[PromiseResult]]: Error: no',
    ])
    expect(await rows('zoo.hollow')).not.toContain('#quiet: 1')
    expect(await target.text('await new Promise(setImmediate), runs')).toBe('Array(0) []')

    const ref = await target.evaluate('zoo.loud')
    const reading = await workbench.run('values.runGetter', {
      ref,
      owner: 'test',
      slot: { kind: 'private', name: '#secret' },
    })
    expect([reading.threw, previewText(reading.value.preview)]).toEqual([false, '1'])
    expect(await workbench.problems()).toEqual([])
  })

  it('shows what the language hides', async () => {
    const { target, rows } = await attached(`
      globalThis.counter = ((count) => function next() { return ++count })(41)
      class Base { #id = 'base' }
      globalThis.twice = new (class Heir extends Base { #id = 'heir'; '#id' = 'plain' })()
      globalThis.weak = new WeakMap([[counter, 5]])`)
    const closure = (await target.page(await target.evaluate('counter'))).rows.find(
      ({ name }) => name === '[[Closure]]',
    )
    expect(closure?.value && (await target.page(closure.value)).rows.map(line)).toEqual(['count: 41'])
    expect(await rows('twice')).toEqual(["'#id': 'plain'", "#id: 'base'", "#id: 'heir'"])
    expect(await rows('counter.bind(7, 8)')).toEqual(
      expect.arrayContaining(['[[BoundThis]]: 7', '[[BoundArgs]]: Array(1) [8]']),
    )
    expect(await rows('weak')).toEqual(['[[Entries]]: Array(1) [{…}]'])
  })

  it('sends a page of a huge value in as few bytes as that of a small one', async () => {
    const { workbench, target, rows } = await attached(`
      globalThis.array = Object.assign(Array.from({ length: 1e6 }, (_, i) => i), { note: 'x' })
      globalThis.map = new Map(array.map((i) => [i, i]))
      globalThis.wide = Object.fromEntries(array.slice(0, 2e5).map((i) => ['k' + i, i]))
      globalThis.text = 'ab'.repeat(25e6)
      globalThis.buffer = Buffer.alloc(1e8)`)
    const { traffic } = workbench.targets.get(target.id).connection
    for (const name of ['array', 'map', 'wide', 'text', 'buffer']) {
      const before = traffic.bytesIn
      expect(await rows(name), name).toHaveLength(100)
      expect(traffic.bytesIn - before, name).toBeLessThan(100_000)
    }
    expect(await rows('array', 999_999)).toEqual(['999999: 999999', "note: 'x'"])
    expect(await rows('map', 999_999)).toEqual(['999999: 999999'])
    expect(await rows('wide.late = 1, wide', 200_000)).toEqual(['late: 1'])
  })

  it('keeps a value until its owner is released, and never pins one that was only shown', async () => {
    const { workbench, target } = await attached()
    const parent = await target.evaluate('({ child: {} })', 'result:1')
    const child = (await target.page(parent)).rows[0]?.value ?? parent
    const living = async () => {
      await target.evaluate('await new Promise(setImmediate)')
      await workbench.targets.get(target.id).connection.send('HeapProfiler.collectGarbage')
      return (await workbench.run('values.describe', { refs: [parent, child], owner: 'test' })).map(
        (value) => value !== null,
      )
    }
    expect(await living()).toEqual([true, true])
    await workbench.run('values.release', { owner: 'result:1' })
    expect(await living()).toEqual([false, false])
    await expect(target.page(child)).rejects.toThrow('collected')
  })

  it('stops a getter that never returns', async () => {
    const { workbench, target } = await attached('globalThis.stuck = { get value() { for (;;); } }')
    const ref = await target.evaluate('stuck')
    await workbench.run('settings.change', { timeLimit: 200 })
    const reading = await workbench.run('values.runGetter', {
      ref,
      owner: 'test',
      slot: { kind: 'property', name: 'value' },
    })
    expect([reading.threw, previewText(reading.value.preview)]).toEqual([
      true,
      expect.stringContaining('time limit'),
    ])
    await workbench.run('settings.change', { timeLimit: 5000 })
    expect(await target.text('1 + 1')).toBe('2')
  })
})

it('leaves Node 22 alive when a collection follows the reading of a private field', async () => {
  const source = `globalThis.secret = new (class { #x = 1 })(); ${stayAlive}console.log('up')`
  const program = await startProgram({ source, node: nodeBinary(22), nodeArgs: ['--expose-gc'] })
  await program.printed('up')
  const target = await (await startWorkbench()).attach(program)
  expect(await target.text('const x = secret.#x; gc(); gc(); x')).toBe('1')
})

it('leaves Node 22 alive when a collection comes during the reading of a private field', async () => {
  const source = `class Box { #x = 1 }
    globalThis.boxes = Array.from({ length: 100 }, (_, at) => (at % 2 ? new Box() : Object.create(Box.prototype)))
    ${stayAlive}console.log('up')`
  const program = await startProgram({ source, node: nodeBinary(22), nodeArgs: ['--max-semi-space-size=1'] })
  await program.printed('up')
  const target = await (await startWorkbench()).attach(program)
  const boxes = await target.evaluate('boxes')
  for (let round = 0; round < 30; round++) {
    const { rows } = await target.page(boxes)
    expect(rows.slice(0, 2).map(({ value }) => previewText(value.preview))).toEqual(['Box {}', 'Box {#x: 1}'])
  }
})
