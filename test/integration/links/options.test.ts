import { expect, test } from 'vitest'
import { startLinked } from '../../support/links'

test('arguments arrive apart, as an array or as a dictionary, and a condition chooses its own', async () => {
  const { inside } = await startLinked()
  const log = await inside(async ({ reflect, MetaLink, Cart, cart, other }) => {
    const method = await reflect(Cart.prototype).ast('total')
    const log = []
    const base = { metaObject: log, selector: 'push', arguments: ['selector', 'value'], control: 'after' }
    await method.link(new MetaLink({ ...base, condition: (object) => object.id === 7 }))
    await method.link(
      new MetaLink({
        ...base,
        options: { argsAsArray: true },
        condition: (value, object) => value > 30 && object.id,
      }),
    )
    await method.link(
      new MetaLink({
        ...base,
        options: { argsAsDictionary: true },
        condition: (a, b) => a === Cart && b[0] === 3,
        conditionArguments: ['class', 'arguments'],
      }),
    )
    cart.total()
    other.total(2)
    other.total(3)
    return log
  })
  expect(log).toEqual(['total', 30, ['total', 60], ['total', 90], { selector: 'total', value: 90 }])
})

test('oneShot removes the link from all its nodes, and puts the function back', async () => {
  const { inside, list } = await startLinked()
  const outcome = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    const original = Cart.prototype.total
    const method = await reflect(Cart.prototype).ast('total')
    const [call] = method.find({ kind: 'call' })
    let hits = 0
    const link = new MetaLink({
      metaObject: () => hits++,
      condition: (object) => object.id === 9,
      options: { oneShot: true },
    })
    await Promise.all([call.link(link), method.children[2].link(link)])
    cart.total()
    const before = call.hasLink
    cart.id = 9
    cart.total()
    cart.total()
    return [before, hits, call.hasLink, method.children[2].hasLink, Cart.prototype.total === original]
  })
  expect(outcome).toEqual([true, 1, false, false, true])
  expect(await list()).toEqual([])
})

test('disabled, metalevel and compileOnLinkInstallation', async () => {
  const { inside } = await startLinked()
  const log = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    const log = []
    const [read] = (await reflect(Cart.prototype).ast('size')).find({ kind: 'read' })
    const quiet = new MetaLink({
      metaObject: () => log.push('quiet'),
      options: { disabled: true, compileOnLinkInstallation: true },
    })
    await read.link(quiet)
    log.push(cart.size)
    quiet.enable()
    log.push(cart.size)
    quiet.disable()

    await read.link(new MetaLink({ metaObject: () => log.push('any level') }))
    await read.link(new MetaLink({ metaObject: () => log.push('base level'), options: { metalevel: true } }))
    await (await reflect(Cart.prototype).ast('total')).link(new MetaLink({ metaObject: () => cart.size }))
    log.push(cart.total(), cart.size)
    return log
  })
  expect(log).toEqual([2, 'quiet', 2, 'any level', 'any level', 'base level', 30, 2])
})

test('the meta-object and the condition are bound at installation, unless inlining is off', async () => {
  const { inside } = await startLinked()
  const log = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    const log = []
    const [call] = (await reflect(Cart.prototype).ast('total')).find({ kind: 'call' })
    const options = [{}, { inlineMetaObject: false }, { inlineCondition: false }]
    const links = options.map(
      (chosen, index) =>
        new MetaLink({ metaObject: () => log.push(`old ${index}`), condition: () => true, options: chosen }),
    )
    await Promise.all(links.map((link) => call.link(link)))
    for (const [index, link] of links.entries()) {
      link.metaObject = () => log.push(`new ${index}`)
      link.condition = (context) => context.variables.rate === 2
    }
    cart.total(1)
    cart.total(2)
    return log
  })
  expect(log).toEqual(['old 0', 'new 1', 'old 0', 'new 1', 'old 2'])
})

test("a class's metaLinkOptions overlay a link's own, and leave them as they are", async () => {
  const { inside } = await startLinked()
  const outcome = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    Cart.metaLinkOptions = { total: { disabled: true }, depth: { oneShot: true, argsAsArray: true } }
    const log = []
    const link = new MetaLink({ metaObject: log, selector: 'push', arguments: ['selector'] })
    for (const name of ['total', 'depth', 'describe'])
      await (await reflect(Cart.prototype).ast(name)).link(link)
    link.enable()
    for (let round = 0; round < 2; round++) [cart.total(), cart.depth(0), cart.describe()]
    return [log, link.options]
  })
  expect(outcome).toEqual([[['depth'], 'describe', 'describe'], { disabled: false }])
})

test('bad links are refused with their cause, and nothing changes', async () => {
  const { inside, list } = await startLinked()
  const { messages, same } = await inside(async ({ reflect, MetaLink, Cart, other }) => {
    const original = Cart.prototype.total
    const method = await reflect(Cart.prototype).ast('total')
    const metaObject = () => {}
    const link = (definition, node = method) => node.link(new MetaLink({ metaObject, ...definition }))
    const attempts = [
      () => link({ arguments: ['nonsense'] }),
      () => link({ arguments: ['value'] }),
      () => link({ condition: (newValue) => newValue }),
      () => link({ condition: ({ id }) => id }),
      () => link({ metaObject: [] }),
      () => link({ metaObject: [], selector: 'shove' }),
      () => link({ control: 'around' }),
      () => link({ options: { once: true } }),
      () => link({ argument: [] }),
      () => link({ control: 'instead' }, method.children[0]),
      () => method.link({}),
      () => method.find({ kind: 'loop' }),
      () => reflect(Cart.prototype).ast('missing'),
      () => reflect(other).ast('id'),
      () => reflect([]).ast('push'),
      async () => link({}, await reflect(Object.freeze(other)).ast('total')),
      async () => link({}, await reflect(Object.freeze(Cart.prototype)).ast('total')),
    ]
    const messages = []
    for (const attempt of attempts)
      messages.push(
        await (async () => attempt())().then(
          () => 'accepted',
          (error) => error.message,
        ),
      )
    return { messages, same: Cart.prototype.total === original && !method.hasLink }
  })
  const available =
    'Available: object, link, node, context, class, entity, selector, arguments, receiver, sender'
  expect(messages).toEqual(
    [
      `'nonsense' in arguments is not a reification. ${available}`,
      `'value' in arguments is not available before this method. ${available}`,
      "'newValue' in the condition's parameters is not available",
      'conditionArguments',
      'needs a selector',
      "no method 'shove'",
      'before, after, instead',
      "no option 'once'",
      "no 'argument'",
      'it declares a name',
      'takes a MetaLink',
      "no kind of node 'loop'",
      "There is no 'missing' in Cart",
      'is not a function',
      "'push' is a native function",
      'frozen',
      'frozen',
    ].map((part) => expect.stringContaining(part)),
  )
  expect(same).toBe(true)
  expect(await list()).toEqual([])
})

test('a link that throws is reported and disabled, and the program goes on', async () => {
  const { inside, list, workbench } = await startLinked()
  const outcome = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    const method = await reflect(Cart.prototype).ast('total')
    const fail = (text) => () => {
      throw new RangeError(text)
    }
    const links = [
      new MetaLink({ metaObject: fail('before') }),
      new MetaLink({ metaObject() {}, condition: fail('condition') }),
      new MetaLink({ metaObject: fail('instead'), control: 'instead' }),
      new MetaLink({ metaObject: async () => fail('async')() }),
    ]
    for (const link of links) await method.link(link)
    const totals = [cart.total(), await null, cart.total()]

    // The program's own exception is not the link's fault, and an `after` link does not fire on it.
    const passing = new MetaLink({ metaObject: 'proceed', control: 'instead' })
    const failing = await reflect(Cart.prototype).ast('fail')
    await failing.link(passing)
    await failing.link(new MetaLink({ metaObject: () => totals.push('after'), control: 'after' }))
    try {
      cart.fail('own')
    } catch (error) {
      totals.push(error.message)
    }
    return [totals, [...links, passing].map((link) => link.options.disabled === true)]
  })
  expect(outcome).toEqual([
    [30, null, 30, 'OWN'],
    [true, true, true, true, false],
  ])
  expect(await workbench.problems()).toEqual(
    ['before', 'condition', 'instead', 'async'].map((text) =>
      expect.stringContaining(`The link on Cart.total threw RangeError: ${text}. It is disabled`),
    ),
  )
  expect((await list()).flatMap(({ problem }) => problem ?? [])).toHaveLength(4)
})

test('a link never fires inside its own activation, even one that a time limit cut off', async () => {
  const { inside, target, workbench } = await startLinked()
  const hits = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    globalThis.hits = 0
    const metaObject = (object) => {
      globalThis.hits++
      object.depth(2)
      if (globalThis.spin) globalThis.program.pricing.hot(Infinity)
    }
    await (await reflect(Cart.prototype).ast('depth')).link(
      new MetaLink({ metaObject, arguments: ['object'] }),
    )
    return [cart.depth(3), globalThis.hits]
  })
  expect(hits).toEqual([3, 4])

  await workbench.run('settings.change', { timeLimit: 300 })
  await expect(target.evaluate('globalThis.spin = true; program.cart.depth(0)')).rejects.toThrow(
    /time limit|ms|seconds?/i,
  )
  await workbench.run('settings.change', { timeLimit: 5000 })
  await expect
    .poll(() =>
      target.text('globalThis.spin = false; globalThis.hits = 0; program.cart.depth(0); globalThis.hits'),
    )
    .toBe('1')
})
