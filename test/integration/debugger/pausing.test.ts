import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { placeLabel } from '../../../shared/debugger/source-files'
import { previewText } from '../../../shared/values/value'
import { breakAt, debugging, lineWith, stackOf } from '../../support/debugger'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, tempFolder } from '../../support/workbench'

const cart = `'use strict'
const { each } = require('lists')
const rate = 2
function price(count) {
  const net = count * rate
  if (net > 0) {
    let gross = net + 1
    return Math.abs(gross)
  }
  return 0
}
function depth(n) {
  if (n === 0) return 'bottom'
  return n + ':' + depth(n - 1)
}
function order(count) {
  const unused = 'dropped'
  const total = price(count)
  each([1], (item) => {
    console.log('item', item, total)
  })
  require('./late.cjs')
  depth(2)
  return total
}
async function later() {
  await new Promise((resolve) => setTimeout(resolve, 1))
  debugger
}
const commands = {
  order: () => console.log('total', order(3)),
  later: () => setTimeout(later, 1),
  caught() { try { throw new RangeError('too far') } catch {} console.log('went on') },
  uncaught() { throw 'plain' },
}
process.stdin.on('data', (name) => commands[String(name)]())
console.log('ready')
`

const map = Buffer.from('{"sources":["late.ts"],"sourcesContent":["x"],"mappings":"AAAA"}').toString('base64')

describe.each(nodeMajors)('on Node %i', (major) => {
  async function start() {
    const folder = tempFolder({
      'cart.cjs': cart,
      'late.cjs': `exports.late = 1\n//# source${'MappingURL'}=data:application/json;base64,${map}`,
      'node_modules/lists/index.js':
        'exports.each = (list, visit) => {\n  const [first] = list\n  visit(first)\n}',
    })
    const program = await startProgram({ file: join(folder, 'cart.cjs'), node: nodeBinary(major) })
    await program.printed('ready')
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    const send = (command: string) => program.child.stdin?.write(command)
    const stopAt = async (text: string, file = program.file) => {
      const { id } = await breakAt(workbench, file, text)
      send('order')
      return { id, pause: await target.whenPaused() }
    }
    return { program, workbench, target, send, stopAt }
  }

  test('shows the stack and the variables, and follows writes to them', async () => {
    const { program, workbench, target, stopAt } = await start()
    const { pause } = await stopAt('return Math')
    expect(pause.reason).toBe('breakpoint')
    expect(stackOf(pause).slice(0, 2)).toEqual(['price cart.cjs:8', 'order cart.cjs:18'])
    expect(await target.variables()).toEqual({ gross: '7', count: '3', net: '6' })
    expect(await target.variables('Module')).toMatchObject({ rate: '2' })
    expect(await workbench.run('debugger.breakpoints', {})).toMatchObject([{ hits: 1, bound: [{ line: 8 }] }])

    await target.evaluate('gross = 100')
    expect(await target.variables()).toMatchObject({ gross: '100' })
    await workbench.run('debugger.selectFrame', { target: target.id, frame: 1 })
    expect(await target.text('unused')).toBe("'dropped'")
    await expect(workbench.run('debugger.selectFrame', { target: target.id, frame: 99 })).rejects.toThrow(
      'no frame 99',
    )
    await target.resume()
    await program.printed('total 100')
    await expect(target.step('over')).rejects.toThrow('not paused')
    expect(await workbench.problems()).toEqual([])
  })

  test('steps over, into and out, past libraries and past a module that it has to hold', async () => {
    const { target, stopAt } = await start()
    await stopAt('const total')
    expect(await target.step('into')).toBe('price cart.cjs:5')
    expect(await target.step('out')).toBe('order cart.cjs:19')
    expect(await target.variables()).toMatchObject({ 'price returned': '7' })
    expect(await target.step('into')).toBe('(anonymous) cart.cjs:20')
    await expect(target.evaluate('unused')).rejects.toThrow(/captur/)
    expect(await target.step('out')).toBe('order cart.cjs:22')
    expect(await target.step('over')).toBe('order cart.cjs:23')
    expect(await target.step('into')).toBe('depth cart.cjs:13')
    expect(await target.step('out')).toBe('order cart.cjs:24')
    expect(await target.variables()).toMatchObject({ 'depth returned': "'2:1:bottom'" })
  })

  test('takes two requests for a step and its locals', async () => {
    const { workbench, target, stopAt } = await start()
    await stopAt('const net')
    await target.step('over')
    const { traffic } = workbench.targets.get(target.id).connection
    const before = traffic.requests
    await target.step('over')
    await target.variables()
    expect(traffic.requests - before).toBe(2)
  })

  test('steps through a library once it is paused in it', async () => {
    const { program, target, stopAt } = await start()
    await stopAt('const [first]', join(dirname(program.file), 'node_modules/lists/index.js'))
    await target.step('over')
    expect((await target.whenPaused()).frames[0]).toMatchObject({ line: 3, library: true })
  })

  test('debugs a program that is all packages: steps between their files, and pauses though none is its own', async () => {
    const folder = tempFolder({
      'node_modules/server/main.js': `const { call } = require('@scope/caller')
        const { twice } = require('./twice')
        function handle() {
          const sum = twice(2)
          return sum
        }
        process.stdin.on('data', () => {
          call(handle)
          require('url').parse('/')
          setInterval(() => require('url').parse('/'), 1)
        })
        console.log('ready')`,
      'node_modules/server/twice.js': 'exports.twice = (n) => {\n  return n * 2\n}',
      'node_modules/@scope/caller/index.js': 'exports.call = (run) => {\n  run()\n  return 1\n}',
    })
    const file = join(folder, 'node_modules/server/main.js')
    const program = await startProgram({ file, cwd: folder, node: nodeBinary(major) })
    await program.printed('ready')
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    await breakAt(workbench, file, 'const sum')
    program.child.stdin?.write('go')
    await target.whenPaused()
    const places = []
    for (const kind of ['into', 'out', 'out', 'out'] as const) {
      await target.step(kind)
      places.push(placeLabel((await target.whenPaused()).frames[0]))
    }
    expect(places).toEqual(['twice.js:2', 'main.js:5', 'index.js:3', 'main.js:9'])

    await target.resume()
    await workbench.run('debugger.pause', { target: target.id })
    expect(await target.whenPaused()).toMatchObject({ reason: 'request', frames: { 0: { library: true } } })
  })

  test("tells Node's earliest scripts from an eval with no name", async () => {
    const source = `process.stdin.on('data', () => new DOMException(eval('({ toString() { debugger } })')))
      console.log('ready')`
    const program = await startProgram({ source, node: nodeBinary(major) })
    await program.printed('ready')
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    program.child.stdin?.write('go')
    expect((await target.whenPaused()).frames.slice(0, 2)).toMatchObject([
      { name: 'toString', library: false },
      { name: 'DOMException', library: true, file: expect.stringMatching(/^node:internal\/per_context\//) },
    ])
  })

  test('keeps stepping through a finally, the end of a module and an await', async () => {
    const folder = tempFolder({
      'dep.cjs': 'debugger',
      'main.mjs': `import { createRequire } from 'node:module'
        function guarded() {
          try { return Math.abs(-4) } finally {
            debugger
          }
        }
        createRequire(import.meta.url)('./dep.cjs')
        guarded()
        guarded()
        await new Promise((resolve) => setTimeout(resolve, 1))
        console.log('end')`,
    })
    const file = join(folder, 'main.mjs')
    const program = await startProgram({ file, flag: '--inspect-wait', node: nodeBinary(major) })
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    await target.whenPaused()
    const places = []
    for (const kind of ['over', 'over', 'over', 'over', 'over', 'out', 'over'] as const) {
      places.push((await target.step(kind)).split(' ')[1])
    }
    expect(places).toEqual(['dep.cjs:1', ...[8, 4, 9, 4, 10, 11].map((line) => `main.mjs:${line}`)])
  })

  test('steps out of an async function with its own result, while other calls of it run', async () => {
    const source = `const wait = (turns) => new Promise((done) => turns ? setImmediate(() => done(wait(turns - 1))) : done())
      async function load(name, turns, stop) {
        if (stop === 'early') debugger
        if (turns === 0) return 'cached'
        await wait(turns)
        if (stop === 'late') debugger
        await wait(turns)
        return name
      }
      async function guarded() {
        await null
        debugger
        try { return await load('kept', 1) } finally { await null }
      }
      async function long() {
        await null
        debugger
        for (let i = 0; i < 1e7; i++);
        return 'unseen'
      }
      async function main() {
        load('rival', 3)
        await load('first', 4, 'early')
        load('rival', 5)
        await load('second', 4, 'late')
        load('unawaited', 1, 'early')
        load('unawaited', 0, 'early')
        await guarded()
        await long()
        console.log('end')
      }
      main()`
    const program = await startProgram({ source, flag: '--inspect-wait', node: nodeBinary(major) })
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    const outcomes = []
    for (let pauses = 0; pauses < 6; pauses++) {
      await (pauses === 0 ? target.whenPaused() : target.next())
      const place = await target.step('out')
      const returned = Object.entries(await target.variables()).filter(([name]) => name.endsWith('returned'))
      outcomes.push([place, ...returned.flat()].join(' '))
    }
    expect(outcomes).toEqual([
      "main program.cjs:24 load returned Promise {<fulfilled> 'first'}",
      "main program.cjs:26 load returned Promise {<fulfilled> 'second'}",
      'main program.cjs:27',
      "main program.cjs:28 load returned Promise {<fulfilled> 'cached'}",
      // V8 has no place to stop after a `finally`, and a long loop is not stepped through.
      'main program.cjs:29',
      'main program.cjs:30',
    ])
  })

  test('runs to the cursor once', async () => {
    const { program, workbench, target, send, stopAt } = await start()
    const { id } = await stopAt('const total')
    await workbench.run('debugger.removeBreakpoints', { ids: [id] })
    const place = { file: program.file, line: lineWith(program.file, 'n === 0') }
    await workbench.run('debugger.runTo', { target: target.id, place })
    expect(stackOf(await target.whenPaused())[0]).toBe('depth cart.cjs:13')
    await target.resume()
    await program.printed('total 7')
    send('later')
    expect((await target.whenPaused()).reason).toBe('statement')
  })

  test('says that an idle program is idle, evaluates meanwhile, and stops at its next code', async () => {
    const { workbench, target, send } = await start()
    await workbench.run('debugger.pause', { target: target.id })
    const state = () => workbench.run('debugger.state', { target: target.id })
    await expect.poll(state).toEqual({ state: 'pausing', idle: true })
    expect(await target.text('6 * 7')).toBe('42')
    expect((await target.page(await target.evaluate('[1, 2]'))).items).toBe(2)
    expect(await state()).toMatchObject({ state: 'pausing' })
    send('order')
    const pause = await target.whenPaused()
    expect([pause.reason, stackOf(pause)]).toEqual(['request', ['(anonymous) cart.cjs:36']])
  })

  test("a request to pause reaches the project's code past a package that works hard in Node's", async () => {
    const folder = tempFolder({
      'main.cjs': "require('router').serve(function route() {\n  return 1\n})\nconsole.log('ready')",
      'node_modules/router/index.js': `exports.serve = (route) =>
        process.stdin.on('data', () => route(require('path').normalize('a/'.repeat(20000))))`,
    })
    const program = await startProgram({ file: join(folder, 'main.cjs'), node: nodeBinary(major) })
    await program.printed('ready')
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    await workbench.run('debugger.pause', { target: target.id })
    await expect
      .poll(() => workbench.run('debugger.state', { target: target.id }))
      .toMatchObject({ idle: true })
    program.child.stdin?.write('go')
    expect(stackOf(await target.whenPaused())).toEqual(['route main.cjs:2'])
  })

  test.each([
    ['beats on a timer', 'setImmediate(busy); setInterval(() => exports.beats++, 1)'],
    ['is stuck in a loop', 'setImmediate(() => { for (busy(); ; ); })'],
    ['is stuck with no caller', "require('fs/promises').stat('.').then(() => { for (busy(); ; ); })"],
  ])('a request to pause stops in a package that %s', async (_, code) => {
    const folder = tempFolder({
      'main.cjs': "require('pool')",
      'node_modules/pool/index.js': `const busy = () => require('fs').writeSync(1, 'busy')\n${code}`,
    })
    const program = await startProgram({ file: join(folder, 'main.cjs'), node: nodeBinary(major) })
    await program.printed('busy')
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    await workbench.run('debugger.pause', { target: target.id })
    expect(placeLabel((await target.whenPaused()).frames[0])).toBe('index.js:2')
    await program.kill()
  })

  test('a request to pause can be taken back', async () => {
    const { program, workbench, target, send } = await start()
    await workbench.run('debugger.pause', { target: target.id })
    await target.resume()
    send('order')
    await program.printed('total 7')
  })

  test('pauses on the kind of exception that is asked for', async () => {
    const { program, workbench, target, send } = await start()
    await workbench.run('debugger.changeOptions', { exceptions: 'uncaught' })
    send('caught')
    await program.printed('went on')
    await workbench.run('debugger.changeOptions', { exceptions: 'all' })
    const thrown = async (command: string) => {
      send(command)
      const { description, values } = await target.whenPaused()
      await target.resume()
      return [description, previewText(values[0].value.preview)]
    }
    expect(await thrown('caught')).toEqual(['Paused on caught exception', expect.stringContaining('too far')])
    expect(await thrown('uncaught')).toEqual(['Paused on uncaught exception', "'plain'"])
  })

  test('shows async stacks only while they are on', async () => {
    const { workbench, target, send } = await start()
    send('later')
    expect((await target.whenPaused()).asyncStacks).toEqual([])
    await target.resume()
    await workbench.run('debugger.changeOptions', { asyncStacks: true })
    send('later')
    const entries = (await target.whenPaused()).asyncStacks.flatMap((stack) => stack.entries)
    expect(entries).toContainEqual(expect.objectContaining({ name: 'later', line: 32 }))
  })

  test('waits at the start under --inspect-brk, and tells a waiter when the program ends', async () => {
    const program = await startProgram({
      source: 'let a = 1\n',
      flag: '--inspect-brk',
      node: nodeBinary(major),
    })
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    expect(await target.whenPaused()).toMatchObject({ reason: 'entry', frames: { 0: { line: 1 } } })
    await expect(target.next()).rejects.toThrow('ended')
  })
})
