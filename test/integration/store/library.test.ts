import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { previewText } from '../../../shared/values/value'
import { libraryPath } from '../../support/chests'
import { capture, readValue } from '../../support/store'
import { projectRoot, startProgram, startWorkbench, stayAlive, tempFolder } from '../../support/workbench'

const blocksOf = (page) =>
  [...readFileSync(join(projectRoot, 'docs', page), 'utf8').matchAll(/```\w+\n(.*?)```/gs)].map(
    ([, code]) => code,
  )

it('runs the example of a persisted variable twice, with no app, and lets the process end', async () => {
  const example = blocksOf('persistence.md').find((code) => code.includes('Chest.persisted'))
  const source = example.replace(
    `import { Chest } from 'chest-workbench'`,
    `const { Chest } = (await import(${JSON.stringify(await libraryPath())})).default`,
  )
  const cwd = tempFolder({
    'closes.mjs': source,
    'stays-open.mjs': source.replace('await settings.close()', ''),
  })
  const outputs = ['stays-open.mjs', 'closes.mjs'].map((file) =>
    execFileSync(process.execPath, [file], { cwd, encoding: 'utf8' }),
  )
  expect(outputs).toEqual(['run 1\n', 'run 2\n'])
})

it('writes a .chest file as its page describes', () => {
  const [example] = blocksOf('formats.md')
  const order = { id: 7n, tags: ['new'] }
  order.self = order
  expect([readValue('.chest', example), capture(order).lines]).toEqual([order, [example.split('\n')[2]]])
})

it('lists the variables that a target has open, and edits them while it is paused', async () => {
  const source = `const { Chest } = require(${JSON.stringify(await libraryPath())})
    globalThis.settings = Chest.persisted('settings', { ifNew: () => ({ users: new Map([['ada', 1]]), old: true }) })
    settings.open().then(() => { settings.ref('users').watch((users) => globalThis.seen = [...users].join()); console.log('ready') })
    process.stdin.once('data', () => { debugger }); ${stayAlive}`
  const program = await startProgram({ source })
  await program.printed('ready')
  const workbench = await startWorkbench()
  const target = await workbench.attach(program)
  const listed = async () =>
    (await workbench.run('persisted.list', {})).map(({ name, preview }) => `${name} ${previewText(preview)}`)
  await expect.poll(listed).toEqual(['settings {users: Map(1), old: true}'])
  program.child.stdin.write('go')
  await target.whenPaused()

  const [{ file }] = await workbench.run('persisted.list', {})
  const at = (...path) => ({ target: target.id, file, path })
  expect(await workbench.run('persisted.parts', { ...at('users'), offset: 0, count: 10 })).toMatchObject([
    { key: 'ada', source: '1' },
  ])
  await workbench.run('persisted.write', { ...at('users', 'ada'), code: '40 + 2' })
  await workbench.run('persisted.delete', at('old'))
  await expect(workbench.run('persisted.write', { ...at('users'), code: '() => {}' })).rejects.toThrow(
    'cannot be saved',
  )
  expect(await target.text('seen')).toBe("'ada,42'")
  await expect.poll(listed).toEqual(['settings {users: Map(1)}'])

  await target.resume()
  await target.evaluate('await settings.close()')
  await expect.poll(listed).toEqual([])
})

it('has variables in the playground of a program without the library, and closes them on detach', async () => {
  const dir = tempFolder({})
  const program = await startProgram({ source: stayAlive })
  const workbench = await startWorkbench()
  const count = `const runs = Chest.persisted('All runs', { dir: ${JSON.stringify(dir)}, ifNew: () => 0 })
    await runs.open(); runs.value += 1`
  for (const expected of ['1', '2']) {
    const target = await workbench.attach(program)
    expect(await target.text(count)).toBe(expected)
    await expect.poll(() => workbench.run('persisted.list', {})).toMatchObject([{ name: 'All runs' }])
    await target.detach()
    await expect.poll(() => readdirSync(dir)).toEqual([expect.stringMatching(/\.journal$/)])
  }
})
