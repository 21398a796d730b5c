import { describe, expect, test } from 'vitest'
import { linkFixture, startLinked } from '../../support/links'
import { nodeBinary, nodeMajors } from '../../support/node-versions'

describe.each(nodeMajors)('on Node %i', (major) => {
  async function start() {
    const linked = await startLinked({ file: linkFixture('shop.mjs'), node: nodeBinary(major) })
    const { workbench, target } = linked
    const recompile = async (name: string, source: string) => {
      const [{ handle }, home] = await Promise.all([
        target.evaluate(`program.Cart.prototype.${name}`),
        target.evaluate('program.Cart.prototype'),
      ])
      return workbench.links.recompile(target.id, { handle, home: home.handle, source, owner: 'test:edit' })
    }
    const install = async (name: string, value) => {
      await workbench.run('playground.bind', { name: 'edited', ref: value, fromChest: false })
      await target.evaluate(`program.Cart.prototype.${name} = edited`)
    }
    return { ...linked, recompile, install }
  }

  test('new source keeps the closure, private names, imports and super, and can be edited and linked again', async () => {
    const { recompile, install, target, inside } = await start()
    const source =
      'describe(prefix: string): string {\n  return [super.describe(prefix), this.#coupon, round(12), created++].join()\n}'
    await install('describe', (await recompile('describe', source)).value)
    expect(await target.text("program.cart.describe('a')")).toBe("'a basket,none,10,2'")

    await install('describe', (await recompile('describe', source.replace('12', '18'))).value)
    const outcome = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
      const [call] = (await reflect(Cart.prototype).ast('describe')).find({ kind: 'call', name: 'round' })
      await call.link(
        new MetaLink({ metaObject: (proceed) => -proceed(), arguments: ['proceed'], control: 'instead' }),
      )
      return [cart.describe('b'), Cart.prototype.describe.name]
    })
    expect(outcome).toEqual(['b basket,none,-20,3', 'describe'])
  })

  test('the probe runs nothing of the function, and bad source is refused with the cause', async () => {
    const { recompile, target } = await start()
    expect(await recompile('first', 'async *first() { yield effects }')).toMatchObject({ state: 'compiled' })
    expect(await target.text('program.effects.length')).toBe('0')

    await expect(recompile('total', 'total() {\n  return 1 +\n}')).rejects.toThrow('line 3')
    await expect(recompile('total', '42')).rejects.toThrow('one function')
    await expect(recompile('total', 'total() { return routes }')).rejects.toThrow(
      "'routes' cannot be reached",
    )
    await expect(recompile('total', 'total() { return this.#none }')).rejects.toThrow('#none')
    await expect(recompile('total', 'total() { return sum }')).rejects.toThrow("'sum' is hidden")
    await expect(recompile('toString', 'toString() {}')).rejects.toThrow('native')
  })

  test('while the program is paused elsewhere it is pending, through steps, until the program continues', async () => {
    const { recompile, install, target, program, workbench } = await start()
    program.child.stdin.write('(() => { debugger\n cart.total()\n return "done" })()')
    await target.whenPaused()
    const pending = await recompile('total', 'total() { return created }')
    expect(pending.state).toBe('pending')
    for (let step = 0; step < 2; step++) {
      await workbench.run('debugger.step', { target: target.id, kind: 'over' })
      await target.whenPaused()
    }
    await target.resume()
    await install('total', await pending.done)
    expect(await target.text('program.cart.total()')).toBe('2')
  })
})

test('a function made from a string can be edited, and a class has a source', async () => {
  const { workbench, target, program, spot } = await startLinked()
  const { handle } = await target.evaluate("new Function('a', 'return a')")
  expect((await workbench.links.sourceOf(target.id, handle)).source).toContain('return a')
  const { value } = await workbench.links.recompile(target.id, {
    handle,
    source: '(a) => a * 2',
    owner: 'test:edit',
  })
  await workbench.run('playground.bind', { name: 'edited', ref: value, fromChest: false })
  expect(await target.text('edited(4)')).toBe('8')

  expect(
    await workbench.links.sourceOf(target.id, (await target.evaluate('program.Cart')).handle),
  ).toMatchObject({
    source: expect.stringMatching(/^class Cart extends Basket/),
    file: program.file,
    line: spot('class Cart').line,
  })
})
