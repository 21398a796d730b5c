import { expect, test } from 'vitest'
import { startLinked } from '../../support/links'

test('a tree has the nodes of a method, and they keep their identity', async () => {
  const { inside, spot } = await startLinked()
  const tree = await inside(async ({ reflect, Cart, cart }) => {
    const method = await reflect(Cart.prototype).ast('total')
    const show = (node) => [`${node.kind} ${node.name ?? ''}`.trim(), ...node.children.map(show)]
    const [call] = method.find({ kind: 'call', name: 'reduce' })
    return {
      shape: method.children.map(show),
      call: [call.source, call.line, call.hasLink],
      same: call === (await reflect(Cart.prototype).ast('total')).find({ kind: 'call' })[0],
      ofInstance: method === (await reflect(cart).ast('total')),
      available: method.find({ kind: 'return' })[0].availableReifications,
    }
  })
  expect(tree).toEqual({
    shape: [
      ['statement', ['assignment sum', ['call reduce', ['read prices'], ['return', ['read a'], ['read b']]]]],
      ['statement', ['assignment last', ['read sum'], ['read rate']]],
      ['statement', ['return', ['read last']]],
    ],
    call: ['this.prices.reduce((a, b) => a + b, 0)', spot('.reduce').line, false],
    same: true,
    ofInstance: false,
    available: ['object', 'link', 'node', 'context', 'class', 'entity', 'value', 'proceed'],
  })
})

test('every reification, on every kind of node, before, instead and after', async () => {
  const { inside, spot, program } = await startLinked()
  const seen = await inside(async ({ reflect, MetaLink, Cart, cart, checkout }) => {
    const method = await reflect(Cart.prototype).ast('total')
    const nodes = {
      method,
      statement: method.children[1],
      call: method.find({ kind: 'call' })[0],
      assignment: method.find({ kind: 'assignment', name: 'last' })[0],
      read: method.find({ kind: 'read', name: 'sum' })[0],
      return: method.find({ kind: 'return' }).at(-1),
    }
    const seen = {}
    for (const [kind, node] of Object.entries(nodes)) {
      for (const control of ['before', 'instead', 'after']) {
        const invokes = kind === 'method' || kind === 'call'
        const asked = node.availableReifications.filter((name) =>
          name === 'proceed' ? control === 'instead' : name !== 'value' || !invokes || control === 'after',
        )
        const link = new MetaLink({
          control,
          arguments: asked,
          options: { argsAsDictionary: true },
          metaObject: ({ object, link: own, node: at, class: owner, entity, receiver, proceed, ...rest }) => {
            const common =
              object === cart && own === link && at === node && owner === Cart && entity === method
            if (rest.arguments) rest.arguments = rest.arguments.map((given) => typeof given)
            seen[`${control} ${kind}`] = {
              common,
              ...rest,
              ...(receiver && { receiver: receiver === cart ? 'cart' : receiver }),
            }
            return proceed?.()
          },
        })
        await node.link(link)
        cart.last = 5
        seen.result = (seen.result ?? 0) + checkout(cart)
        await link.uninstall()
      }
    }
    return seen
  })

  const file = program.file
  const outer = { rate: 1 }
  const at = (text, variables) => ({
    common: true,
    context: { name: 'total', file, line: spot(text).line, variables },
  })
  const method = {
    ...at('total(rate', {}),
    selector: 'total',
    arguments: [],
    receiver: 'cart',
    sender: { name: 'checkout', file, line: spot('cart.total()').line },
  }
  const call = {
    ...at('.reduce', outer),
    selector: 'reduce',
    arguments: ['function', 'number'],
    receiver: [10, 20],
    sender: { name: 'total', file, line: spot('.reduce').line },
  }
  const second = at('this.last =', { ...outer, sum: 30 })
  const assignment = { ...second, name: 'last', oldValue: 5, newValue: 30 }
  const inEvery = (kind, expected) => ({
    [`before ${kind}`]: expected,
    [`instead ${kind}`]: expected,
    [`after ${kind}`]: expected,
  })
  expect(seen).toEqual({
    result: 18 * 29,
    ...inEvery('method', method),
    'after method': { ...method, value: 30 },
    ...inEvery('statement', second),
    ...inEvery('call', call),
    'after call': { ...call, value: 30 },
    ...inEvery('assignment', { ...assignment, value: 5 }),
    'after assignment': { ...assignment, value: 30 },
    ...inEvery('read', { ...second, name: 'sum', value: 30 }),
    ...inEvery('return', { ...at('return this.last', { ...outer, sum: 30 }), value: 30 }),
  })
})

test('instead supplies the result of every kind of node, and the original does not run', async () => {
  const { inside } = await startLinked()
  const results = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    const method = await reflect(Cart.prototype).ast('total')
    const results = []
    const cases = [
      [method, () => 1],
      [method, (proceed) => proceed(3)],
      [method.find({ kind: 'call' })[0], () => 2],
      [method.find({ name: 'sum' })[0], () => 3],
      [method.find({ kind: 'read', name: 'rate' })[0], () => 4],
      [method.find({ kind: 'assignment', name: 'last' })[0], () => 5],
      [method.find({ kind: 'assignment', name: 'last' })[0], (proceed) => proceed(6)],
      [method.children[1], () => 7],
      [method.find({ kind: 'return' }).at(-1), () => 8],
    ]
    for (const [node, metaObject] of cases) {
      const link = new MetaLink({ metaObject, control: 'instead', arguments: ['proceed'] })
      await node.link(link)
      cart.last = 0
      results.push([cart.total(), cart.last])
      await link.uninstall()
    }
    return results
  })
  expect(results).toEqual([
    [1, 0],
    [90, 90],
    [2, 2],
    [3, 3],
    [120, 120],
    [0, 0],
    [6, 6],
    [0, 0],
    [8, 30],
  ])
})

test('a reification can be the meta-object, which measures coverage', async () => {
  const { inside } = await startLinked()
  const outcome = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    const method = await reflect(Cart.prototype).ast('depth')
    const link = new MetaLink({ metaObject: 'node', selector: 'tag' })
    await Promise.all(method.find().map((node) => node.link(link)))
    cart.depth(0)
    const missed = method.find((node) => !node.hasTag()).map(({ source }) => source)

    const [reduce] = (await reflect(Cart.prototype).ast('total')).find({ kind: 'call' })
    await reduce.link(new MetaLink({ metaObject: 'receiver', selector: 'pop' }))
    return { missed, total: cart.total() }
  })
  expect(outcome).toEqual({ missed: ['this.depth(n - 1)', 'n'], total: 10 })
})

test('only the reifications that are asked for are computed', async () => {
  const { inside } = await startLinked()
  const reads = await inside(async ({ reflect, MetaLink, Cart, cart }) => {
    let reads = 0
    Object.defineProperty(cart, 'last', { get: () => ++reads, set() {} })
    const [assignment] = (await reflect(Cart.prototype).ast('total')).find({
      name: 'last',
      kind: 'assignment',
    })
    const counts = []
    for (const name of ['newValue', 'oldValue']) {
      await assignment.link(new MetaLink({ metaObject() {}, arguments: [name] }))
      reads = 0
      counts.push(cart.total())
    }
    return counts
  })
  expect(reads).toEqual([1, 2])
})
