import { expect, test } from 'vitest'
import { previewText } from '../../../shared/values/value'
import { startLinked } from '../../support/links'

const property = (name: string) => ({ kind: 'property', name })
const pause = { kind: 'pause' }

async function start() {
  const linked = await startLinked()
  const { program, target } = linked
  /** Has the program itself run some code, and gives the pause that this causes. */
  async function pauseIn(code: string) {
    program.child.stdin.write(`[${code}, 'done ${++runs}'].at(-1)`)
    const { frames, description, values } = await target.whenPaused()
    await target.resume()
    await program.printed(`=> done ${runs}`)
    const shown = Object.fromEntries(values.map(({ name, value }) => [name, previewText(value.preview)]))
    return { description, frame: frames[0].name, line: frames[0].line, ...shown }
  }
  let runs = 0
  return { ...linked, pauseIn }
}

test("a write pauses in the program's frame, on this object only, with the old and the new value", async () => {
  const { addOnObject, pauseIn, spot, target, workbench, list } = await start()
  const looks = 'JSON.stringify([program.cart, Object.getOwnPropertyDescriptor(program.other, "status")])'
  const before = [await target.text('program.cart'), await target.text(looks)]
  const { id, title, detail } = await addOnObject(
    'program.cart',
    { on: 'write', slot: property('status') },
    pause,
  )
  expect([title, detail]).toEqual(['cart.status', 'pause on write'])
  expect([await target.text('program.cart'), await target.text(looks)]).toEqual(before)

  expect(await pauseIn('checkout(other), Object.create(cart).status = 1, checkout(cart)')).toEqual({
    description: 'Paused: cart.status is written',
    frame: 'checkout',
    line: spot("cart.status = 'paid'").line,
    old: "'open'",
    new: "'paid'",
  })
  expect(await list()).toMatchObject([{ hits: 1 }])
  await workbench.run('links.remove', { id })
  expect(
    await target.text('Object.values(Object.getOwnPropertyDescriptor(program.cart, "status")).join()'),
  ).toBe("'paid,true,true,true'")
})

test('reads, calls, accessors and private fields can be watched, with conditions', async () => {
  const { addOnObject, pauseIn, workbench } = await start()
  const cases = [
    [
      { on: 'read', slot: property('prices') },
      'value.length > 1',
      'other.total(), cart.total()',
      { frame: expect.stringContaining('total'), value: expect.stringContaining('10, 20') },
    ],
    [
      { on: 'call', slot: property('total') },
      'rate === 3',
      'other.total(3), cart.total(2), cart.total(3)',
      { description: 'Paused: cart.total is called', arguments: expect.stringContaining('3') },
    ],
    [
      { on: 'call', slot: property('apply') },
      "this.#coupon === 'a'",
      "cart.apply('a'), cart.apply('b')",
      { arguments: expect.stringContaining("'b'") },
    ],
    [
      { on: 'write', slot: { kind: 'private', name: '#coupon' } },
      "newValue !== 'c'",
      "other.apply('x'), cart.apply('c'), cart.apply('d')",
      { frame: expect.stringContaining('apply'), old: "'c'", new: "'d'" },
    ],
    [
      { on: 'call', slot: { kind: 'private', name: '#check' } },
      undefined,
      "other.apply('x'), cart.apply('e')",
      { frame: expect.stringContaining('apply') },
    ],
    [
      { on: 'write', slot: property('size') },
      'newValue < oldValue',
      'other.size = 0, cart.size = 2, cart.size = 1',
      { old: '2', new: '1' },
    ],
  ]
  for (const [watched, condition, code, expected] of cases) {
    const { id } = await addOnObject('program.cart', watched, pause, condition)
    expect(await pauseIn(code)).toMatchObject(expected)
    await workbench.run('links.remove', { id })
  }
  expect(await workbench.problems()).toEqual([])
})

test('additions to and removals from one Map or Set', async () => {
  const { addOnObject, pauseIn, workbench, target } = await start()
  const map = await addOnObject('program.stock', { on: 'change' }, pause, "name !== 'desk'")
  const set = await addOnObject('program.tags', { on: 'change' }, { kind: 'history' })
  expect(
    await pauseIn("stock.set('desk', 2).set('lamp', 1), stock.delete('sofa'), stock.delete('lamp')"),
  ).toMatchObject({
    description: "Paused: stock, removed 'lamp'",
    old: '1',
  })
  await target.evaluate("program.tags.add('a').add('a').add('b').delete('a'); program.tags.clear()")
  const { writes } = await workbench.run('links.history', { id: set.id, owner: 'test:history' })
  expect(writes.map(({ change }) => change)).toEqual(['cleared', "removed 'a'", "added 'b'", "added 'a'"])

  for (const { id } of [map, set]) await workbench.run('links.remove', { id })
  expect(await target.text('[program.stock, program.tags].flatMap(Reflect.ownKeys).length')).toBe('0')
})

test("a slot's history says who wrote each value, and is bounded", async () => {
  const { addOnObject, addInSource, workbench, target, program, spot } = await start()
  await addInSource('discount(round', 'call', { kind: 'count' })
  const { id } = await addOnObject(
    'program.cart',
    { on: 'write', slot: property('status') },
    { kind: 'history' },
  )
  await target.evaluate(
    'for (let n = 0; n < 1500; n++) program.cart.status = n; program.checkout(program.cart)',
  )
  const { total, writes } = await workbench.run('links.history', { id, owner: 'test:history', count: 1 })
  expect(total).toBe(1000)
  expect(
    writes.map(({ oldValue, newValue }) => [oldValue, newValue].map(({ preview }) => previewText(preview))),
  ).toEqual([['1499', "'paid'"]])
  expect(writes[0].by).toMatchObject({
    name: 'checkout',
    file: program.file,
    line: spot("cart.status = 'paid'").line,
  })
})

test('what cannot be watched is refused with the reason', async () => {
  const { addOnObject, list } = await start()
  const write = (slot) => ({ on: 'write', slot })
  const cases = [
    ['Object.freeze(program.other)', write(property('id')), 'frozen'],
    ['program.cart.prices', write(property('length')), 'cannot be redefined'],
    ['globalThis.proxy = new Proxy({ a: 1 }, {})', write(property('a')), 'proxy'],
    ['program.pricing', write(property('round')), "module's export"],
    ['globalThis.bytes = Buffer.alloc(1)', write({ kind: 'item', index: 0 }), 'raw memory'],
    ['program.stock', write({ kind: 'item', index: 0 }), 'additions and removals'],
    ['program.stock', write(property('size')), 'no setter'],
    ['program.stock', { on: 'call', slot: property('get') }, 'native'],
    ['program.cart', write({ kind: 'internal', name: '[[Prototype]]' }), 'engine'],
    ['program.cart', write(property('absent')), 'no such slot'],
    ['program.cart', { on: 'change' }, 'Only a Map or a Set'],
  ]
  for (const [code, watched, reason] of cases)
    await expect(addOnObject(code, watched, pause), code).rejects.toThrow(reason)
  await expect(addOnObject('program.cart', write(property('id')), pause, 'newValue ===')).rejects.toThrow(
    'Unexpected token',
  )
  expect(await list()).toEqual([])
})
