import { runInThisContext } from 'node:vm'
import { describe, expect, it } from 'vitest'
import { lineOf, startInspecting, textOf } from '../../support/inspector'
import { nodeBinary, nodeMajors } from '../../support/node-versions'

const zoo = `
globalThis.ran = []
const spy = (name, result) => function () { ran.push(name); return result }
class Nosy {
  #secret = 1
  plain = 2
  get #hidden() { ran.push('#hidden') }
  get inherited() { ran.push('inherited') }
  static get [Symbol.species]() { ran.push('species') }
  static [Symbol.hasInstance]() { ran.push('hasInstance') }
  get [Symbol.toStringTag]() { ran.push('toStringTag') }
}
for (const name of ['toString', 'valueOf', 'toJSON', Symbol.toPrimitive, Symbol.iterator, Symbol.for('nodejs.util.inspect.custom')]) {
  Nosy.prototype[name] = spy(String(name))
}
const nosy = Object.defineProperty(new Nosy(), 'own', { get: spy('own', 42), enumerable: true })
const traps = Object.fromEntries(Reflect.ownKeys(Reflect).filter((name) => typeof name === 'string').map((name) => [name, () => { ran.push(name); throw new Error(name) }]))
const proxy = new Proxy({ inside: 1 }, traps)
const revoked = Proxy.revocable({}, {})
revoked.revoke()
class NosyMap extends Map {
  get size() { ran.push('size') }
  get(key) { ran.push('get') }
  keys() { ran.push('keys') }
  [Symbol.iterator]() { ran.push('map iterator') }
}
class NosyBytes extends Uint8Array {
  get length() { ran.push('length') }
  get buffer() { ran.push('buffer') }
}
Error.prepareStackTrace = spy('prepareStackTrace', 'formatted')
const detached = new ArrayBuffer(8)
const overDetached = new DataView(detached)
structuredClone(detached, { transfer: [detached] })
globalThis.zoo = {
  nosy, proxy,
  revoked: revoked.proxy,
  callable: new Proxy(function () {}, traps),
  heir: Object.create(proxy),
  map: new NosyMap([[nosy, proxy], [proxy, nosy]]),
  set: new Set([nosy, proxy]),
  list: Object.defineProperty([nosy, proxy, 0], 2, { get: spy('item') }),
  bytes: new NosyBytes(4),
  error: Object.defineProperty(new Error('x', { cause: nosy }), 'message', { get: spy('message') }),
  frozenError: Object.freeze(new Error('cold')),
  thenable: { get then() { ran.push('then') } },
  promise: Promise.resolve(1),
  weak: new WeakMap([[nosy, proxy]]),
  boxed: Object('abc'),
  generator: (function* () { ran.push('generator') })(),
  foreign: require('node:vm').runInNewContext('new Map([[1, [new Date(0)]]])'),
  detached, overDetached, Nosy,
}
`

const deepList = "globalThis.list = { end: 'bottom' }; for (let i = 0; i < 1e5; i++) list = { next: list }"

describe.each(nodeMajors)('looking at values on Node %i', (major) => {
  const start = (source?: string) => startInspecting(source, { node: nodeBinary(major) })

  it('runs none of the program’s code, in any view', async () => {
    const { target, open, run, workbench } = await start(zoo)
    const names = (await target.page(await target.evaluate('zoo'))).rows.map(({ name }) => `zoo.${name}`)
    expect(names).toHaveLength(20)
    for (const code of ['zoo', ...names]) {
      const { id, handle, value, rows, traits, ask } = await open(code)
      await Promise.all([rows('items'), rows('slots'), target.page(value)])
      if ((await traits()).items !== undefined) {
        await ask({ kind: 'table', handle, offset: 0, count: 10 })
        await run('inspector.arrange', { id, handle, filter: 'a', sort: { descending: true } })
        await run('inspector.plot', { id, handle })
      }
      await ask({ kind: 'bytes', handle, offset: 0, count: 10 })
      await run('inspector.search', { id, text: '1', within: 'both' })
      for (const format of ['json', 'literal'] as const) await run('inspector.copy', { ref: value, format })
      await target.evaluate(`void Chest.add(${code})`)
      expect([code, await target.text('ran')]).toEqual([code, 'Array(0) []'])
    }
    expect(await workbench.problems()).toEqual([])

    const nosy = await open('zoo.nosy')
    const getter = (await nosy.rows()).find(({ name }) => name === 'own')
    expect(getter).toMatchObject({ role: 'accessor' })
    const { value } = await run('values.runGetter', {
      ref: nosy.value,
      slot: { kind: 'property', name: 'own' },
      owner: nosy.id,
    })
    expect([textOf(value), await target.text('ran')]).toEqual(['42', "Array(1) ['own']"])
  })

  it('tells slots apart, and shows what the language hides', async () => {
    const { open, target, run } = await start(`
      class Base { inherited() {} }
      globalThis.Thing = class Thing extends Base { #x = 1; '#x' = 2; [Symbol('tag')] = 3; get area() { throw new Error('no area') } }
      globalThis.counter = ((count) => () => ++count)(5)
      globalThis.key = {}`)
    const thing = await open("Object.defineProperty(new Thing(), 'quiet', { value: 4 })")
    expect(await thing.rows()).toMatchObject([
      { name: "'#x'", role: 'field' },
      { name: 'quiet', nonEnumerable: true, readOnly: true },
      { name: '[Symbol(tag)]', slot: { kind: 'symbol' } },
      { name: '#x', slot: { kind: 'private' } },
      { name: 'area', role: 'accessor', inheritedFrom: 'Thing' },
      { name: 'inherited', role: 'method', inheritedFrom: 'Base' },
      { name: '[[Prototype]]', role: 'internal' },
    ])
    const lines = async (code: string) => (await open(code)).lines()
    expect(await lines('new Proxy({ a: 1 }, { b: 2 })')).toEqual(
      expect.arrayContaining(['[[Target]]: {a: 1}', '[[Handler]]: {b: 2}']),
    )
    expect(await lines('Promise.resolve(7)')).toEqual(
      expect.arrayContaining(["[[PromiseState]]: 'fulfilled'", '[[PromiseResult]]: 7']),
    )
    expect(await lines('counter.bind(1, 2)')).toEqual(
      expect.arrayContaining(['[[BoundThis]]: 1', '[[BoundArgs]]: Array(1) [2]']),
    )
    expect(await lines('counter')).toContainEqual(expect.stringMatching(/^\[\[Closure.*count: 5/))
    expect(await lines('new WeakSet([key])')).toContainEqual(
      expect.stringMatching(/^\[\[Entries\]\]: Array\(1\)/),
    )

    const read = async (code: string, name: string) => {
      const { threw, value } = await run('values.runGetter', {
        ref: await target.evaluate(code),
        slot: { kind: 'property', name },
        owner: 'test:getter',
      })
      return [threw, textOf(value)]
    }
    expect(await read('new Thing()', 'area')).toEqual([true, 'Error: no area'])
    expect(await read('Map.prototype', 'size')).toEqual([true, expect.stringContaining('TypeError')])
    expect(await target.text('1 + 1')).toBe('2')
  })

  it('shows and copies odd values exactly', async () => {
    const { open, target, copy, run } = await start()
    const odd = `JSON.parse('{"constructor":1,"__proto__":2,"hasOwnProperty":3,"length":4,"then":5,"<img src=x onerror=a>":6}')`
    const oddLines = [
      'constructor: 1',
      '__proto__: 2',
      'hasOwnProperty: 3',
      'length: 4',
      'then: 5',
      "'<img src=x onerror=a>': 6",
    ]
    expect((await (await open(odd)).lines()).slice(0, -1)).toEqual(oddLines)
    expect(Object.entries(runInThisContext(`(${(await copy(odd, 'literal')).text})`))).toEqual(
      Object.entries(runInThisContext(odd)),
    )
    expect(await target.text('Object.create(null)')).toBe('[null prototype] {}')
    expect(await (await open('Object.create(null)')).lines()).toEqual([])

    const exact = "[-0, NaN, 10n ** 30n, Symbol.for('s'), , '\\ud800']"
    const texts = ['-0', 'NaN', `1${'0'.repeat(30)}n`, 'Symbol(s)', 'hole', "'\\ud800'"]
    expect(await (await open(exact)).lines('items')).toEqual(texts.map((text, index) => `${index}: ${text}`))
    expect(runInThisContext((await copy(exact, 'literal')).text)).toStrictEqual(runInThisContext(exact))
    await target.evaluate(`${exact}.forEach((value) => Chest.add(value))`)
    const [chest] = await run('chests.list', {})
    expect(chest?.entries.map(({ text }) => text)).toEqual(texts.filter((text) => text !== 'hole'))

    const long = "'x'.repeat(1e6) + '!'"
    expect((await copy(long, 'json')).text).toBe(`"${'x'.repeat(1e6)}!"`)
    const records = 'Array.from({ length: 5000 }, (_, id) => ({ id, tags: [id] }))'
    expect(JSON.parse((await copy(records, 'json')).text)).toEqual(runInThisContext(records))

    const editing = await open(String.raw`globalThis.held = { text: 'a\n"b"\\c' }`)
    const code = await run('inspector.expression', {
      ...editing,
      row: await editing.row('text'),
      part: 'value',
    })
    await editing.set('text', code)
    expect(await target.text(String.raw`held.text === 'a\n"b"\\c'`)).toBe('true')
  })

  it('follows a cycle, and a list 100,000 deep', async () => {
    const { open, run } = await start(deepList)
    const cycle = await open('const a = {}; a.self = a; a')
    expect((await cycle.rows())[0]?.value?.identity).toBe(cycle.value.identity)
    const list = await open('list')
    expect((await list.rows()).map(lineOf)[0]).toBe('next: {next: {…}}')
    const { hits } = await run('inspector.search', { id: list.id, text: 'bottom', within: 'values' })
    expect(hits).toMatchObject([{ names: expect.arrayContaining(['next', '… 99961 more', 'end']) }])
  })
})

it('copies a list 100,000 deep', async () => {
  const { copy } = await startInspecting(deepList)
  expect((await copy('list', 'json')).text.match(/"next"/g)).toHaveLength(1e5)
  let depth = 0
  for (let link = runInThisContext((await copy('list', 'literal')).text); link.next; link = link.next) depth++
  expect(depth).toBe(1e5)
})
