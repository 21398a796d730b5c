import { describe, expect, it, vi } from 'vitest'
import type { Answer } from '../../../shared/inspector/queries'
import { lineOf, startInspecting } from '../../support/inspector'
import { nodeBinary, nodeMajors } from '../../support/node-versions'

/** Each line of its input runs as the program's own code, so that nothing of it crosses our connection. */
const obedient = `
class Order {
  #token = 'a'
  status = 'new'
  customer = { name: 'Ada' }
  sign(token) { this.#token = token }
}
globalThis.order = new Order()
globalThis.stock = new Map(Array.from({ length: 1000 }, (_, i) => [i, 0]))
globalThis.counter = require('node:vm').runInThisContext('((count, fixed) => () => fixed && ++count)(0, {})', 'counter.js')
globalThis.visited = new WeakSet()
let current = { id: 1 }
globalThis.latestOrder = () => current
globalThis.index = Object.fromEntries(Array.from({ length: 3000 }, (_, i) => ['key' + i, i]))
const commands = {
  replace() { current = { id: current.id + 1 } },
  grow() { index.added = 1 },
  freeze() { Object.freeze(order) },
  adopt() { Object.setPrototypeOf(order, { inherited: 1 }) },
  count() { counter() },
  see() { visited.add(order) },
  pay() { order.status = 'paid' },
  rename() { order.customer.name = 'Bo' },
  sign() { order.sign('b') },
  note() { order.note = 1 },
  unseen() { stock.set(500, 1) },
  seen() { stock.set(0, 1) },
  halt() { order.status = 'halted'; debugger },
  wait() { setTimeout(() => console.log('waited'), 700) },
}
require('node:readline').createInterface(process.stdin).on('line', (line) => commands[line]())
`
const latest = (answers: Answer[]) => {
  const answer = answers.at(-1)
  return answer?.kind === 'rows' ? answer.pages[0]?.rows.map(lineOf) : answer
}
const visible = (handle: string, part: 'items' | 'slots') => ({
  kind: 'rows' as const,
  ranges: [{ handle, part, offset: 0, count: 20 }],
})

describe.each(nodeMajors)('a live window on Node %i', (major) => {
  const start = () => startInspecting(obedient, { node: nodeBinary(major) })

  it('follows the program, with no change to the object', async () => {
    const { program, open, target } = await start()
    const order = await open('order')
    const answers = await order.watch(visible(order.handle, 'slots'))
    const changes = {
      pay: "status: 'paid'",
      rename: "customer: {name: 'Bo'}",
      sign: "#token: 'b'",
      note: 'note: 1',
    }
    for (const [command, line] of Object.entries(changes)) {
      program.child.stdin?.write(`${command}\n`)
      await expect.poll(() => latest(answers)).toContain(line)
    }
    expect(answers).toHaveLength(5)
    expect(
      await target.text(
        "Reflect.ownKeys(order).filter((key) => 'value' in Object.getOwnPropertyDescriptor(order, key)).join()",
      ),
    ).toBe("'status,customer,note'")
  })

  it('follows a closure’s variables and a weak collection’s entries', async () => {
    const { program, open } = await start()
    const [counter, seen] = [await open('counter'), await open('visited')]
    const variables = await counter.watch(visible(counter.handle, 'slots'))
    const entries = await seen.watch(visible(seen.handle, 'slots'))
    program.child.stdin?.write('count\nsee\n')
    await expect.poll(() => latest(variables)).toContainEqual(expect.stringContaining('count: 1'))
    await expect.poll(() => latest(entries)).toContainEqual(expect.stringMatching(/^\[\[Entries.*\(1\)/))
  })

  it('follows a closure’s object to another of its class, a key of a big object, a prototype and a freeze', async () => {
    const { program, open, run } = await start()
    const [closure, index, order] = [await open('latestOrder'), await open('index'), await open('order')]
    const scope = (await closure.rows()).find(({ name }) => name.startsWith('[[Closure'))?.value?.handle ?? ''
    const ranges = [scope, closure.handle].flatMap((handle) => visible(handle, 'slots').ranges)
    const variables = await closure.watch({ kind: 'rows', ranges })
    const keys = await index.watch({
      kind: 'rows',
      ranges: [{ handle: index.handle, offset: 2990, count: 20 }],
    })
    const slots = await order.watch(visible(order.handle, 'slots'))
    const summaries = await order.watch({ kind: 'summary', handle: order.handle })
    for (const id of [2, 3]) {
      program.child.stdin?.write('replace\n')
      await expect.poll(() => latest(variables)).toContain(`current: {id: ${id}}`)
    }
    program.child.stdin?.write('grow\nadopt\nfreeze\n')
    await expect.poll(() => latest(keys)).toContain('added: 1')
    await expect.poll(() => latest(slots)).toContain('inherited: 1')
    await expect.poll(() => summaries.at(-1)).toMatchObject({ traits: { integrity: 'frozen' } })
    expect(await run('problems.list', {})).toEqual([])
  })

  it('sends nothing while what it shows stays the same', async () => {
    const { program, open, target, workbench } = await start()
    const [order, stock] = [await open('order'), await open('stock')]
    await order.watch(visible(order.handle, 'slots'))
    const answers = await stock.watch(visible(stock.handle, 'items'))
    const counter = await open('counter')
    const { connection, agent } = workbench.targets.get(target.id)
    const { mock } = vi.spyOn(agent, 'call')
    await counter.watch(visible(counter.handle, 'slots'))
    // The first look asks which of the closure's variables can change, and the next sets up the reading of private fields.
    await expect.poll(() => mock.calls.map(([name]) => name)).toContain('core.answer')
    program.child.stdin?.write('wait\n')
    await program.printed('waited')
    // What was sent before the program printed has come once this reply has.
    await connection.send('Runtime.getIsolateId')

    const heard: string[] = []
    connection.on('Debugger.scriptParsed', ({ url }) => heard.push(url))
    agent.on('inspector.answered', ({ answer }) => heard.push(answer.kind))
    program.child.stdin?.write('unseen\nwait\n')
    await program.printed(/waited[\s\S]*waited/)
    expect(heard).toEqual([])
    program.child.stdin?.write('seen\n')
    await expect.poll(() => latest(answers)).toContain('0: 1')
  })

  it('stays out of the way of a pause that waits for the program, and follows again afterwards', async () => {
    const { program, open, target, run, workbench } = await start()
    const order = await open('order')
    const answers = await order.watch(visible(order.handle, 'slots'))
    const idle = workbench.nextEvent(
      'debugger.stateChanged',
      ({ execution }) => execution.state === 'pausing' && execution.idle,
    )
    await run('debugger.pause', { target: target.id })
    await idle
    program.child.stdin?.write('note\n')
    expect((await target.whenPaused()).frames[0]?.file).toBe(program.file)
    await target.resume()
    program.child.stdin?.write('pay\n')
    await expect.poll(() => latest(answers)).toContain("status: 'paid'")
  })

  it('follows a change just before a pause, and the playground during it', async () => {
    const { program, open, target } = await start()
    const order = await open('order')
    const answers = await order.watch(visible(order.handle, 'slots'))
    program.child.stdin?.write('halt\n')
    await target.whenPaused()
    await expect.poll(() => latest(answers)).toContain("status: 'halted'")
    await target.evaluate("order.sign('c')")
    await expect.poll(() => latest(answers)).toContain("#token: 'c'")
  })
})

describe('a window', () => {
  it('releases all that it held when it closes', async () => {
    const { open, target, run, workbench } = await startInspecting(`
      globalThis.refs = []
      const tracked = (object) => (refs.push(new WeakRef(object)), object)
      class Line { #part = tracked({ name: 'needle' }); old = tracked({}) }
      globalThis.make = () => tracked(Object.assign(new Set([tracked(new Line())]), {
        replaced: tracked({}),
        [Symbol.for('chest.views')]: { Fresh: () => tracked([]) },
      }))`)
    const alive = async () => {
      await workbench.targets.get(target.id).connection.send('HeapProfiler.collectGarbage', undefined)
      return target.text('refs.filter((ref) => ref.deref()).length')
    }
    const inspector = await open('make()')
    const { id, handle } = inspector
    await inspector.watch({ kind: 'table', handle, offset: 0, count: 10 })
    await run('inspector.arrange', { id, handle, filter: '', sort: { descending: true } })
    await run('inspector.search', { id, text: 'needle', within: 'both' })
    await run('inspector.runView', { id, title: 'Fresh' })
    await inspector.set('replaced', '1')
    await inspector.evaluate('let added = 1')
    expect(await alive()).toBe('6')
    await inspector.close()
    await expect.poll(alive).toBe('0')
  })

  it('keeps nothing of an edit whose value arrives after it has closed', async () => {
    const { open, target, workbench } = await startInspecting(`
      globalThis.late = () => new Promise((resolve) => {
        globalThis.arrive = () => resolve((globalThis.ref = new WeakRef({})).deref())
      })`)
    const inspector = await open('({ a: 1 })')
    const refused = expect(inspector.set('a', 'await late()')).rejects.toThrow('has been closed')
    await expect.poll(() => target.text('typeof arrive')).toBe("'function'")
    await inspector.close()
    await target.evaluate('arrive(); delete globalThis.arrive')
    await refused
    await expect
      .poll(async () => {
        await workbench.targets.get(target.id).connection.send('HeapProfiler.collectGarbage', undefined)
        return target.text('ref.deref()')
      })
      .toBe('undefined')
  })

  it('opens from code, but only so many times', async () => {
    const { target, run } = await startInspecting()
    expect(
      await target.text(
        'const point = { x: 1 }; inspect(point) === point && reflect(point).grabSlot("x").get()',
      ),
    ).toBe('1')
    await expect.poll(() => run('inspector.list', {})).toMatchObject([{ value: { kind: 'object' } }])
    await target.evaluate('for (let i = 0; i < 1e5; i++) inspect({ i })')
    await expect.poll(target.output).toContain('It opens no more')
    await expect.poll(() => run('inspector.list', {})).toHaveLength(20)
  })

  it('stays listed when its program ends, and can be closed', async () => {
    const { open, program, run, workbench } = await startInspecting()
    const inspector = await open('({ a: 1 })')
    await inspector.watch(visible(inspector.handle, 'slots'))
    // Watching must not keep the program alive.
    program.child.stdin?.end()
    expect((await program.exited).code).toBe(0)
    await expect(inspector.rows()).rejects.toThrow(/ended/)
    expect(await run('inspector.list', {})).toHaveLength(1)
    await inspector.close()
    expect([await run('inspector.list', {}), await workbench.problems()]).toEqual([[], []])
  })
})
