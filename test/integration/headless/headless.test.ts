import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { openWorkbench } from '../../../main/headless'
import { startProgram, tempFolder } from '../../support/workbench'

const cart = `class Order {
  #token = 'secret'
  lines = [20, 30]
  total() { return this.lines.reduce((sum, line) => sum + line) }
}
function checkout(order) {
  const due = order.total()
  const tip = due / 10
  console.log('due', due + tip)
}
checkout(new Order())
process.stdin.resume()`

async function open(dataDir = tempFolder()) {
  const workbench = await openWorkbench({ dataDir })
  onTestFinished(() => workbench.close())
  return workbench
}

it('debugs a program from a script', async () => {
  const program = await startProgram({ source: cart, flag: '--inspect-brk' })
  const workbench = await open()
  const target = await workbench.attach(Number(program.address.split(':')[1]))
  expect(target.pid).toBe(program.child.pid)
  await target.whenPaused()
  const breakpoint = await target.setBreakpoint(program.file, 8)
  await target.resume()
  const { frames } = await target.whenPaused()
  expect(frames[0]).toMatchObject({ name: 'checkout', file: program.file, line: 8 })
  const locals = frames[0]?.scopes[0]?.value
  expect((await locals?.page())?.rows).toContainEqual({ name: 'due', text: '50' })

  const order = await target.evaluate('order', { frame: 0 })
  expect(order.text).toBe('Order {lines: Array(2)}')
  expect(await order.page(0, 100)).toEqual({
    total: 2,
    rows: [
      { name: 'lines', text: 'Array(2) [20, 30]' },
      { name: '#token', text: "'secret'" },
    ],
  })
  expect(await (await order.evaluate('({ twice: total() * 2 })')).json()).toEqual({ twice: 100 })
  const odd = await target.evaluate("({ 'content-type': NaN, big: 10n })")
  expect([await odd.json(), (await odd.page()).rows[0]?.name]).toEqual([
    { 'content-type': Number.NaN, big: 10n },
    'content-type',
  ])
  await expect(target.evaluate("throw new RangeError('too far')")).rejects.toThrow('RangeError: too far')
  const many = await target.evaluate('Array.from({ length: 5000 }, (_, index) => index)')
  expect((await many.page(2400, 2500)).rows.at(-1)).toEqual({ name: '4899', text: '4899' })
  await many.release()
  await expect(many.page()).rejects.toThrow('released')

  expect((await target.stepOver()).frames[0]?.line).toBe(9)
  await expect(locals?.page()).rejects.toThrow('pause that has ended')
  await breakpoint.remove()
  await target.detach()
  await program.printed('due 55')
  await expect(target.whenPaused()).rejects.toThrow('ended')
})

it('launches, and keeps chests across a restart of the workbench', async () => {
  const folder = tempFolder({ 'cart.js': cart })
  const dataDir = tempFolder()
  const first = await open(dataDir)
  await first.setBreakpoint(join(folder, 'cart.js'), 7)
  const target = await first.launch('cart.js', { cwd: folder, env: { UNSET: undefined } })
  await target.whenPaused()
  await target.evaluate("Chest.inChest('failing', 'lines', order.lines); Chest.create('passing')")
  expect(await first.chests.move('failing', 'lines', 'passing')).toBe('lines')
  await first.chests.export('passing', join(folder, 'passing.ston'))
  await first.close()

  const second = await open(dataDir)
  const imported = await second.chests.import(join(folder, 'passing.ston'))
  const entries = [{ key: 'lines', state: 'saved', text: 'Array(2) [20, 30]' }]
  expect(await second.chests.list()).toEqual(
    expect.arrayContaining([
      { name: 'passing', weak: false, entries },
      { name: imported, weak: false, entries },
    ]),
  )
  expect((await (await second.scratch()).evaluate("Chest.named('passing').at('lines')[1]")).text).toBe('30')
})

it('refuses wrong arguments in the words of its own calls', async () => {
  // Should a guard fail, the default data folder is not the user's.
  vi.stubEnv('XDG_DATA_HOME', tempFolder())
  onTestFinished(() => void vi.unstubAllEnvs())
  await expect(openWorkbench(tempFolder())).rejects.toThrow('takes its options as an object: { dataDir }')
  await expect(openWorkbench({ datadir: tempFolder() })).rejects.toThrow("has no option 'datadir'")
  const workbench = await open()
  await expect(workbench.launch('a.js', ['--port'])).rejects.toThrow('{ args, cwd, env }')
  await expect(workbench.setBreakpoint(new URL('file:///a.js'), 1)).rejects.toThrow('must be a path')
  await expect(workbench.setBreakpoint('a.js', 0)).rejects.toThrow(/^line: Too small[^\n]*$/)
  await expect((await workbench.scratch()).evaluate('1', 0)).rejects.toThrow('{ frame }')
})
