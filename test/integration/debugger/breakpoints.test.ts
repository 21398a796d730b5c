import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { breakAt, debugging, stackOf } from '../../support/debugger'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, tempFolder } from '../../support/workbench'

const loop = `function visit(index) {
  const item = { index, odd: index % 2 === 1 }
  return item
}
process.stdin.on('data', () => {
  for (let index = 0; index < 10; index++) visit(index)
  console.log('done')
})
console.log('ready')
`

describe.each(nodeMajors)('on Node %i', (major) => {
  const node = nodeBinary(major)

  async function start(source = loop) {
    const program = await startProgram({ source, node })
    await program.printed('ready')
    const workbench = await startWorkbench()
    const target = debugging(workbench, await workbench.attach(program))
    const set = (settings: object, text = 'return item') => breakAt(workbench, program.file, text, settings)
    return { program, workbench, target, set, go: () => program.child.stdin?.write('go') }
  }

  test('a condition sees the frame, bindings and Chest', async () => {
    const { target, set, go } = await start()
    await target.evaluate("let wanted = 4; Chest.put('step', 3)")
    await set({ condition: "index === wanted + Chest.at('step')" })
    go()
    await target.whenPaused()
    expect(await target.text('index')).toBe('7')
  })

  test('a condition that throws is reported once, with its place, and does not pause', async () => {
    const { program, workbench, set, go } = await start()
    await set({ condition: 'item.missing.deeper' })
    go()
    await program.printed('done')
    await expect
      .poll(workbench.problems)
      .toEqual([expect.stringMatching(/program\.cjs:3 threw TypeError.*deeper/)])
  })

  test('a log point writes to the output and counts', async () => {
    const { workbench, target, set, go } = await start()
    await set({
      condition: 'index > 7',
      action: { kind: 'log', message: 'at {index}: { {odd: item.odd} }!' },
    })
    go()
    await expect.poll(target.output).toContain('at 8: {odd: false}!\nat 9: {odd: true}!\n')
    expect(await workbench.run('debugger.breakpoints', {})).toMatchObject([{ hits: 2 }])
  })

  test('a collect point keeps equal values apart, up to its limit', async () => {
    const { program, target, set, go } = await start()
    await set({ action: { kind: 'collect', expression: 'item.odd', chest: 'seen', limit: 4 } })
    go()
    await program.printed('done')
    const seen = "[...Chest.named('seen').contents().values()]"
    expect(await target.text(`${seen}.map(({ value }) => value).join()`)).toBe("'false,true,false,true'")
    expect(await target.text(`${seen}[0].time instanceof Date && ${seen}[0].place`)).toMatch(
      /program\.cjs:3'$/,
    )
    await expect.poll(target.output).toContain('has reached its limit')
  })

  test('a condition works in a vm context', async () => {
    const { workbench, target, go } = await start(`const vm = require('node:vm')
      process.stdin.on('data', () => vm.runInNewContext('for (let n = 0; n < 5; n++) {\\n  Math.abs(n)\\n}', {}, '/box/in.js'))
      console.log('ready')`)
    await workbench.run('debugger.setBreakpoint', { file: '/box/in.js', line: 2, condition: 'n === 3' })
    go()
    await target.whenPaused()
    expect(await target.variables()).toMatchObject({ n: '3' })
  })

  test.each(['cjs', 'mjs'])(
    'binds before a .%s file with an odd path runs, after the app restarts',
    async (kind) => {
      const name = `a b%20c#d?e(f)[é]+$'/日本 ${major}.${kind}`
      const file = join(tempFolder({ [name]: 'let first = 1\nfirst++\n' }), name)
      const earlier = await startWorkbench()
      expect(await breakAt(earlier, file, 'first++')).toMatchObject({ bound: [] })
      await earlier.close()

      const workbench = await startWorkbench({ dataDir: earlier.dataDir })
      const program = await startProgram({ file, node, flag: '--inspect-wait' })
      const { frames } = await (await workbench.attach(program)).whenPaused()
      expect(frames[0]).toMatchObject({ file, line: 2 })
      expect(await workbench.run('debugger.breakpoints', {})).toMatchObject([{ bound: [{ line: 2 }] }])
    },
  )
})

test('code that does not parse is refused, and the breakpoint that was there stays', async () => {
  const workbench = await startWorkbench()
  const set = (settings: object) =>
    workbench.run('debugger.setBreakpoint', { file: '/a.js', line: 1, ...settings })
  await set({ condition: 'a > 1' })
  await expect(set({ condition: 'a >' })).rejects.toThrow('The condition is not a valid expression')
  await expect(set({ action: { kind: 'log', message: 'a is {a' } })).rejects.toThrow('a { with no }')
  expect(await workbench.run('debugger.breakpoints', {})).toMatchObject([{ condition: 'a > 1' }])
})

test('a breakpoint set through a link binds, slides to the next code, and can be disabled', async () => {
  const source =
    "process.stdin.on('data', () => {\n  // a remark\n  console.log('ran')\n})\nconsole.log('ready')"
  const program = await startProgram({ source })
  const file = join(tempFolder(), 'link.cjs')
  symlinkSync(program.file, file)
  await program.printed('ready')
  const workbench = await startWorkbench()
  const target = await workbench.attach(program)
  expect(await breakAt(workbench, file, 'a remark', { enabled: false })).toMatchObject({ bound: [] })
  program.child.stdin?.write('go')
  await program.printed('ran')
  expect(await breakAt(workbench, file, 'a remark')).toMatchObject({ line: 2, bound: [{ line: 3 }] })
  program.child.stdin?.write('go')
  expect(stackOf(await target.whenPaused())).toEqual(['(anonymous) program.cjs:3'])
})
