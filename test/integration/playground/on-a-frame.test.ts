import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { debuggerLimits } from '../../../main/debugger/limits'
import { previewText } from '../../../shared/values/value'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, tempFolder } from '../../support/workbench'

const source = `
const unused = 'dropped'
class Cart {
  #secret = 'hidden'
  price(order) {
    let discount = 0
    debugger
    const due = order.total * (1 - discount)
    return due
  }
}
function handle() {
  let label = 'before'
  const order = { total: 200, settled: Promise.resolve(5), waiting: new Promise((done) => setImmediate(done, 'late')) }
  const due = new Cart().price(order)
  console.log(label, due)
}
(function outer(dropped) { process.stdin.on('data', function inner() { handle() }) })(unused.length)
console.log('up')`

const watched = `
globalThis.effects = 0
Object.defineProperty(globalThis, 'noisy', { get: () => ++effects })
const outer = 7
class Box {
  #size; #next
  constructor(size, next) { this.#size = size; this.#next = next }
  far = new Map()
  #twice() { return this.#size * 2 }
  open(count, items) {
    const Buffer = 'local'
    this.far.set(1, new Box(9))
    debugger
    const late = count + 1
    return [() => late, outer, this.#twice()]
  }
}
process.stdin.on('data', () => new Box(1, new Box(2)).open(3, [1, 2]))
console.log('up')`

describe.each(nodeMajors)('the playground on a frame, on Node %i', (major) => {
  async function paused(text = source, name = 'shop/main.mjs') {
    const folder = tempFolder({ [name]: text, 'shop/node_modules/tax/index.js': 'exports.rate = 21' })
    const program = await startProgram({ file: join(folder, name), cwd: '/', node: nodeBinary(major) })
    await program.printed('up')
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    program.child.stdin?.write('go')
    await target.whenPaused()
    const run = (code: string, frame?: number) =>
      workbench.run('playground.run', { context: { target: target.id, frame }, code, owner: 'test' })
    const step = () =>
      workbench.run('debugger.step', { target: target.id, kind: 'over' }).then(target.whenPaused)
    return { program, workbench, target, run, step }
  }

  it("reads and writes the frame's variables, and those of a caller", async () => {
    const { program, target, run } = await paused()
    expect(await target.text('[order.total, this.#secret, arguments.length]')).toBe(
      "Array(3) [200, 'hidden', 1]",
    )
    expect(await run('discount = 0.25')).toMatchObject({ state: 'returned', notes: [] })
    expect(await run("label = 'after'; order.total++", 1)).toMatchObject({ state: 'returned', notes: [] })
    await target.evaluate('const cart = this; order.total--')
    expect(await run('cart.#secret.length', 1)).toMatchObject({ value: { preview: [['number', '6']] } })
    await target.resume()
    await program.printed('after 150')
    await expect(run('1', 0)).rejects.toThrow('is running')
  })

  it('keeps bindings and results across steps, frames and a resume', async () => {
    const { workbench, target, run, step } = await paused()
    const result = await target.evaluate('let n = 1; ({ order })')
    await step()
    expect(await target.text('n + 1')).toBe('2')
    expect(await run('const n = 5; n', 1)).toMatchObject({ value: { preview: [['number', '5']] } })

    // What this run declares comes first; in later runs, the frame's variable does.
    expect(await target.text("const discount = 'mine'; discount")).toBe("'mine'")
    expect(await target.text('discount')).toBe('0')
    const bindings = await workbench.run('playground.bindings', { target: target.id })
    expect(bindings.map(({ name, hidden }) => [name, hidden])).toEqual([
      ['n', false],
      ['discount', true],
    ])
    await target.resume()
    expect(await target.text('discount')).toBe("'mine'")
    expect((await target.page(result)).rows.map(({ name }) => name)).toEqual(['order'])
  })

  it('gives a settled promise its value, and finishes a pending one on resume', async () => {
    const { workbench, target, run } = await paused()
    expect(await target.text('await order.settled + await (async () => 1)()')).toBe('6')
    expect(
      await target.text("try { await Promise.reject(new Error('no')) } catch (error) { error.message }"),
    ).toBe("'no'")
    expect(await run('const got = await order.waiting; got + order.total')).toMatchObject({
      state: 'pending',
      until: 'resume',
    })
    const settled = workbench.nextEvent('playground.settled')
    await target.resume()
    expect((await settled).outcome).toMatchObject({ value: { preview: [['string', "'late200'"]] } })
    expect(await target.text('got')).toBe("'late'")
  })

  it('goes on while still paused, when other code settles what it awaits', async () => {
    const { workbench, target, run } = await paused()
    expect(await run('await new Promise((resolve) => { finish = resolve })')).toMatchObject({
      until: 'resume',
    })
    const settled = workbench.nextEvent('playground.settled')
    await target.evaluate('finish(3)')
    expect((await settled).outcome).toMatchObject({ value: { preview: [['number', '3']] } })
  })

  it("resolves modules from the frame's file", async () => {
    const { target } = await paused()
    expect(
      await target.text(
        "import { rate } from 'tax'; [rate, require('tax').rate, typeof require('node:os').cpus]",
      ),
    ).toBe("Array(3) [21, 21, 'function']")
  })

  it('ends an endless loop, and stays paused', async () => {
    const { program, workbench, target } = await paused()
    await workbench.run('settings.change', { timeLimit: 150 })
    for (const code of ['while (true) {}', 'await order.settled; while (true) {}']) {
      await expect(target.evaluate(code)).rejects.toThrow('time limit')
    }
    await workbench.run('settings.change', { timeLimit: 5000 })
    expect(await target.text('order.total')).toBe('200')
    await target.resume()
    await program.printed('before 200')
  })

  it('says that an outer variable was not captured', async () => {
    const { run } = await paused()
    expect(await run('dropped', 2)).toMatchObject({
      message: expect.stringContaining('dropped was not captured'),
    })
    expect(await run('nowhere', 2)).toMatchObject({ message: 'ReferenceError: nowhere is not defined' })
    expect(await run('globalThis.dropped = 7; dropped', 2)).toMatchObject({
      value: { preview: [['number', '7']] },
      notes: [expect.stringContaining('is the global')],
    })
    await run('delete globalThis.dropped')
    expect(await run('dropped = 1', 2)).toMatchObject({ notes: [expect.stringContaining('not captured')] })
  })

  it('says when a write to an optimised frame is lost', async () => {
    const hot = `
      const v8 = require('node:v8'); v8.setFlagsFromString('--allow-natives-syntax')
      const optimise = new Function('f', 'run', '%PrepareFunctionForOptimization(f); run(); run(); %OptimizeFunctionOnNextCall(f)')
      const stop = (now) => { if (now) { debugger } }
      new Function('f', '%NeverOptimizeFunction(f)')(stop)
      function caller(count, now) { stop(now); return count + 1 }
      process.stdin.on('data', () => { optimise(caller, () => caller(1, false)); console.log('gave', caller(1, true)) })
      console.log('up')`
    const { program, target, run } = await paused(hot, 'shop/hot.cjs')
    const outcome = await run('count = 10', 1)
    await target.resume()
    await program.printed(/gave \d+/)
    expect(program.output()).toContain('gave 2')
    expect(outcome).toMatchObject({ notes: [expect.stringContaining('count did not stick')] })
  })

  it('completes variables, chest names and keys', async () => {
    const { workbench, target } = await paused()
    await target.evaluate(
      "const box = Chest.create('failing'); box.put('first order', order); Chest.put('seven', 7)",
    )
    const context = { target: target.id }
    const offered = async (code: string) =>
      (await workbench.run('playground.complete', { context, code })).completions.map(({ name }) => name)
    expect(await offered('dis')).toEqual(expect.arrayContaining(['discount', 'order', 'box', 'Chest']))
    expect(await offered('this.')).toEqual(expect.arrayContaining(['#secret', 'price']))
    expect(await offered("Chest.named('fa")).toEqual(['failing'])
    expect(await offered("Chest.named('failing').at('")).toEqual(['first order'])
    expect(await offered("box.at('fi")).toEqual(['first order'])
    expect(await offered("Chest.at('")).toEqual(['seven'])
    expect(await offered("Chest.named('failing').at('first order').")).toContain('total')
    const hovered = await workbench.run('playground.peek', { context, code: 'this.#secret', owner: 'test' })
    expect(hovered && previewText(hovered.preview)).toBe("'hidden'")
  })

  async function peeking() {
    const { workbench, target, step } = await paused(watched, 'shop/watched.cjs')
    const sent = vi.spyOn(workbench.targets.get(target.id).connection, 'send')
    return {
      target,
      step,
      async peek(code: string) {
        const value = await workbench.run('playground.peek', {
          context: { target: target.id },
          code,
          owner: 'test',
        })
        return value && previewText(value.preview)
      },
      /** Each of these stays in a table of V8's, whose growth stalls the program. */
      checksOnFrames: () =>
        sent.mock.calls.filter(
          ([method, request]) => method === 'Debugger.evaluateOnCallFrame' && request.throwOnSideEffect,
        ).length,
    }
  }

  it('reads hovers and watches without a side effect, and leaves nothing that would stall the program', async () => {
    const { target, step, peek, checksOnFrames } = await peeking()
    await target.evaluate('let bound = 10; count = 4')
    const readings = {
      'count + bound + outer': '21',
      'items.map((item) => item * count)': 'Array(2) [4, 8]',
      '[this.#size, this.#next.#size, this.#twice(), arguments.length]': 'Array(4) [1, 2, 2, 2]',
      'this.#next.#next?.#size': 'undefined',
      '[Buffer, typeof missing]': "Array(2) ['local', 'undefined']",
      late: null,
      missing: null,
      noisy: null,
      'items.pop()': null,
      'count = 9': null,
    }
    const read = Object.keys(readings).map(async (code) => [code, await peek(code)])
    expect(Object.fromEntries(await Promise.all(read))).toEqual(readings)
    expect(await target.text('[effects, items.length, count]')).toBe('Array(3) [0, 2, 4]')
    await step()
    await step()
    expect(await peek('late')).toBe('5')
    expect(checksOnFrames()).toBe(0)
  })

  it('reads on the frame itself what a copy cannot give, but only so often, and then says so', async () => {
    const { target, peek, checksOnFrames } = await peeking()
    const far = 'this.far.get(1).#size'
    expect([await peek(far), await peek('#size in this')]).toEqual(['9', 'true'])
    await Promise.all(Array.from({ length: debuggerLimits.checksOnFrames }, () => peek(far)))
    const before = checksOnFrames()
    expect([await peek(far), await peek('count'), checksOnFrames()]).toEqual([null, '3', before])
    expect(await target.output()).toContain('hovers and completion leave out private')
  })

  it('works in a vm context, and where code generation is forbidden', async () => {
    const sandboxed = `
      const code = 'const rows = new Map([[1, [2]]]); (function inside(local) { debugger })({ rows })'
      process.stdin.on('data', () => require('node:vm').runInNewContext(code, {}, { filename: 'inside.js', contextCodeGeneration: { strings: false } }))
      console.log('up')`
    const { workbench, target } = await paused(sandboxed, 'shop/vm.cjs')
    const hover = { context: { target: target.id }, code: 'local.rows.size + rows.size', owner: 'test' }
    expect(await workbench.run('playground.peek', hover)).toMatchObject({ preview: [['number', '2']] })
    expect(await target.text("Chest.put('local', local); const kept = local.rows; kept")).toBe(
      'Map(1) {1 => Array(1)}',
    )
    await target.resume()
    expect(await target.text("Chest.at('local').rows === kept")).toBe('true')
  })
})
