import { existsSync, readFileSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { chestsOf } from '../../support/chests'
import { projectRoot, startWorkbench, tempFolder } from '../../support/workbench'

const sample = (name) => join(projectRoot, 'test/fixtures/store/version-1', name)

it.each(['chest', 'JSON', 'ston'])(
  'exports a chest of live values as .%s, and imports it as a new one',
  async (extension) => {
    const workbench = await startWorkbench()
    const scratch = await workbench.scratch()
    await scratch.evaluate(
      `Chest.inChest('runs', 'it\\'s', { id: 2n ** 70n, tags: ['a'] }); Chest.inChest('runs', '__proto__', 7)`,
    )
    const file = join(tempFolder(), `runs.${extension}`)
    await workbench.run('store.export', { chest: 'runs', file })
    const { chest, entries } = await workbench.run('store.import', { file })
    expect([chest === 'runs', entries, await chestsOf(workbench).keysIn(chest)]).toEqual([
      false,
      2,
      ["it's", '__proto__'],
    ])
    expect(
      await scratch.text(
        `const v = Chest.named('${chest}').at("it's"); [v.id === 2n ** 70n, v.tags[0]].join()`,
      ),
    ).toBe("'true,a'")
  },
)

it('opens the samples of version 1', async () => {
  const workbench = await startWorkbench()
  const scratch = await workbench.scratch()
  const read = async (name, code) => {
    const { chest } = await workbench.run('store.import', { file: sample(name) })
    return scratch.text(`const o = Chest.named('${chest}').at('order'); [${code}].join()`)
  }
  expect(
    await read(
      'sample.chest',
      `o.self === o, o['#token'], o.at.getTime(), o.lines.get('lamp'), o.big, 1 in o.gaps, o.tax.of`,
    ),
  ).toBe("'true,abc,5,2,1180591620717411303424,false,function tax'")
  expect(
    await read(
      'sample.ston',
      `o.constructor.name, o.self === o, o.at.getTime(), o.lines.get('lamp'), o.bytes[0]`,
    ),
  ).toBe("'Order,true,5,2,255'")
  expect(await read('sample.json', 'o.id, o.big')).toBe("'1042,1180591620717411303424'")
})

it('gives a file from Smalltalk back as it came, also after a restart', async () => {
  const text =
    "Shop { #owner : Person { #shop : @1, #share : 1/3 }, #open : Time [ '09:00:00' ], #rate : 2.0 }"
  const folder = tempFolder({ 'shop.ston': text })
  const first = await startWorkbench()
  await first.run('store.import', { file: join(folder, 'shop.ston') })
  await first.close()
  const second = await startWorkbench({ dataDir: first.dataDir })
  expect(await second.run('store.export', { chest: 'shop', file: join(folder, 'back.ston') })).toEqual({
    losses: [],
  })
  expect(readFileSync(join(folder, 'back.ston'), 'utf8').replace(/\s+/g, ' ').trim()).toBe(text)
})

it('imports a file into a chest as one value, and exports one value alone', async () => {
  const workbench = await startWorkbench()
  const folder = tempFolder({ 'order.json': '{"id": 1, "lines": []}' })
  const { first } = await workbench.run('store.import', { file: join(folder, 'order.json'), into: 'Default' })
  expect((await chestsOf(workbench).list()).Default).toEqual(['order saved {id: 1, lines: Array(0)}'])
  await workbench.run('store.exportValue', { value: { entry: first }, file: join(folder, 'back.json') })
  expect(JSON.parse(readFileSync(join(folder, 'back.json'), 'utf8'))).toEqual({ id: 1, lines: [] })
  await workbench.run('store.export', { chest: 'Default', file: join(folder, 'all.json') })
  expect(Object.keys(JSON.parse(readFileSync(join(folder, 'all.json'), 'utf8')))).toEqual(['order'])
})

it('imports nothing from a bad file, and says why', async () => {
  const workbench = await startWorkbench()
  const folder = tempFolder({
    'cut.json': '{"a": 1,\n "b": [',
    'huge.json': '',
    'notes.txt': '1',
    'folder.json/x': '',
  })
  truncateSync(join(folder, 'huge.json'), 65 * 1024 * 1024)
  const before = await chestsOf(workbench).list()
  for (const [name, message] of [
    [
      'cut.json',
      'Nothing was imported from cut.json: line 2, column 8: expected a value, but the file ends.',
    ],
    ['huge.json', 'larger than 64 MB'],
    ['notes.txt', 'must end in one of .chest, .json, .ston'],
    ['folder.json', 'it is not a file'],
    ['missing.json', 'no such file'],
  ])
    await expect(workbench.run('store.import', { file: join(folder, name) })).rejects.toThrow(message)
  await expect(
    workbench.run('store.export', { chest: 'Default', file: join(folder, 'a.txt') }),
  ).rejects.toThrow('must end in')
  expect([await chestsOf(workbench).list(), existsSync(join(folder, 'a.txt'))]).toEqual([before, false])
})
