import { cpSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { chestsOf } from '../../support/chests'
import { projectRoot, startWorkbench, tempFolder } from '../../support/workbench'

const folderOf = ({ dataDir }) => join(dataDir, 'chests')
const filesOf = (workbench) => readdirSync(folderOf(workbench)).map((name) => join(folderOf(workbench), name))
const holding = (workbench, text) =>
  filesOf(workbench).filter((file) => readFileSync(file, 'utf8').includes(text))
const flush = (workbench) => workbench.run('store.flush', {})

/** A workbench with saved chests, by way of files, so that it needs no target. */
async function withChests(chests, options = {}) {
  const workbench = await startWorkbench(options)
  for (const [name, entries] of Object.entries(chests)) await importInto(workbench, name, entries)
  await flush(workbench)
  return workbench
}

function importInto(workbench, name, entries) {
  const folder = tempFolder({ [`${name}.json`]: JSON.stringify(entries) })
  return workbench.run('store.import', { file: join(folder, `${name}.json`) })
}

async function reopened(workbench, meanwhile = () => {}) {
  await workbench.close()
  meanwhile()
  return startWorkbench({ dataDir: workbench.dataDir })
}

const large = (word) => word + 'x'.repeat(100_000)

it('keeps names, order, moves and renames across restarts, in files of the user alone', async () => {
  const first = await withChests({ a: { one: 1, two: [2], three: large('3') }, b: { four: 4 } })
  const { entryId, chestId, list } = chestsOf(first)
  await first.run('chests.move', { from: 'a', key: 'three', to: 'b' })
  await first.run('chests.move', { from: 'b', key: 'four', to: 'a' })
  await first.run('chests.renameEntry', { entry: await entryId('a', 'one'), key: '__proto__' })
  await first.run('chests.rename', { chest: await chestId('Default'), name: 'Mine' })
  await first.run('chests.create', { name: 'empty' })
  const before = await list()
  const second = await reopened(first)
  expect([await chestsOf(second).list(), await second.problems()]).toEqual([before, []])
  expect(before.a).toEqual(['__proto__ saved 1', 'two saved Array(1) [2]', 'four saved 4'])
  const modes = [folderOf(second), ...filesOf(second)].map((path) => statSync(path).mode & 0o077)
  expect(new Set(modes)).toEqual(new Set([0]))
})

it('deletes the data of a removed entry, and writes it again on Undo', async () => {
  const workbench = await withChests({
    a: { small: 'hunter2', big: { text: large('').concat('swordfish') }, kept: 1 },
  })
  const { entryId } = chestsOf(workbench)
  await workbench.run('chests.remove', { entries: [await entryId('a', 'small'), await entryId('a', 'big')] })
  await flush(workbench)
  expect([holding(workbench, 'hunter2'), holding(workbench, 'swordfish')]).toEqual([[], []])
  await workbench.run('chests.undo', {})
  const scratch = await (await reopened(workbench)).scratch()
  expect(await scratch.text(`Chest.named('a').at('small') + Chest.named('a').at('big').text.slice(-9)`)).toBe(
    "'hunter2swordfish'",
  )
})

it('takes a memory-only chest off the disk, and still has its values', async () => {
  const workbench = await withChests({ secrets: { token: large('hunter2') } })
  await workbench.run('chests.setMemoryOnly', {
    chest: await chestsOf(workbench).chestId('secrets'),
    memoryOnly: true,
  })
  await flush(workbench)
  expect(holding(workbench, 'hunter2')).toEqual([])
  expect(await (await workbench.scratch()).text(`Chest.named('secrets').at('token').length`)).toBe('100007')
  const { chests } = await (await reopened(workbench)).run('chests.outline', {})
  expect(chests.find(({ name }) => name === 'secrets')).toMatchObject({ memoryOnly: true, size: 0 })
})

it('writes no value before the window has asked', async () => {
  const workbench = await withChests({ a: { word: 'hunter2' } }, { headless: false })
  expect([await flush(workbench), holding(workbench, 'hunter2')]).toEqual([
    { state: 'asking', folder: folderOf(workbench) },
    [],
  ])
  await workbench.run('settings.change', { saveValues: 'never' })
  expect([await flush(workbench), holding(workbench, 'hunter2')]).toEqual([{ state: 'off' }, []])
  await workbench.run('settings.change', { saveValues: 'always' })
  await expect.poll(() => workbench.run('store.status', {})).toEqual({ state: 'saved', liveOnly: 0 })
  expect(holding(workbench, 'hunter2')).toHaveLength(1)
})

it('keeps a large chest in few files, and rewrites one of them for a change', async () => {
  const workbench = await withChests({
    many: Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`k${i}`, i])),
  })
  const segments = () =>
    filesOf(workbench)
      .filter((file) => file.endsWith('.entries'))
      .map((file) => readFileSync(file, 'utf8'))
  const before = segments()
  await workbench.run('chests.remove', { entries: [await chestsOf(workbench).entryId('many', 'k7')] })
  await flush(workbench)
  expect([before.length, segments().filter((text) => !before.includes(text)).length]).toEqual([5, 1])
})

it('sets a damaged file aside, and opens the rest, also the rest of that file', async () => {
  const first = await withChests({ a: { lost: 'hunter2', kept: 2 }, b: { fine: 3 } })
  const [file] = holding(first, 'hunter2')
  const second = await reopened(first, () => {
    writeFileSync(file, readFileSync(file, 'utf8').replace('hunter2', 'hunter3'))
    writeFileSync(join(folderOf(first), 'catalog'), '\0\0\0')
  })
  expect(await chestsOf(second).list()).toMatchObject({ a: ['kept saved 2'], b: ['fine saved 3'] })
  expect(await second.problems()).toEqual([
    expect.stringContaining('catalog is damaged'),
    expect.stringContaining(`${file} is damaged, and was set aside`),
  ])
  const third = await reopened(second)
  expect([await third.problems(), holding(third, 'hunter3')]).toEqual([
    [],
    [expect.stringContaining('.damaged-')],
  ])
})

it('reports damage to a large value when it is read', async () => {
  const first = await withChests({ a: { big: large('') } })
  const file = filesOf(first).find((path) => path.endsWith('.snapshot'))
  const second = await reopened(first, () => writeFileSync(file, readFileSync(file).subarray(0, 60_000)))
  await expect(
    second.run('store.export', { chest: 'a', file: join(tempFolder(), 'a.json') }),
  ).rejects.toThrow('is damaged')
  expect(await second.problems()).toEqual([expect.stringContaining('was set aside')])
})

it.each(['.entries', 'catalog'])(
  'leaves a newer %s file, and what it may need, untouched',
  async (suffix) => {
    const first = await withChests({ a: { big: large('') } })
    await first.close()
    const file = filesOf(first).find((path) => path.endsWith(suffix))
    writeFileSync(file, readFileSync(file, 'utf8').replace('"version":1', '"version":2'))
    const kept = filesOf(first).filter((path) => path === file || path.endsWith('.snapshot'))
    const before = kept.map((path) => readFileSync(path, 'utf8'))
    const second = await withChests({ b: { x: 1 } }, { dataDir: first.dataDir })
    expect(await second.problems()).toEqual([expect.stringContaining('newer version')])
    await second.close()
    expect(kept.map((path) => readFileSync(path, 'utf8'))).toEqual(before)
  },
)

it('lets a second instance read, but not write', async () => {
  const first = await withChests({ a: { x: 1 } })
  const second = await withChests({ b: { y: 'intruder' } }, { dataDir: first.dataDir })
  await second.run('chests.remove', { chests: [await chestsOf(second).chestId('a')] })
  expect(await flush(second)).toEqual({
    state: 'readOnly',
    reason: expect.stringContaining(`process ${process.pid}`),
  })
  await second.close()
  const third = await reopened(first)
  expect([(await chestsOf(third).list()).a, holding(third, 'intruder')]).toEqual([['x saved 1'], []])
})

it('reports a folder that cannot be written, and saves once it can', async () => {
  const workbench = await withChests({ a: { x: 1 } })
  const folder = folderOf(workbench)
  renameSync(folder, `${folder}.away`)
  await importInto(workbench, 'b', { y: 2 })
  expect(await flush(workbench)).toMatchObject({ state: 'failed' })
  expect((await chestsOf(workbench).entriesIn('b'))[0].snapshot.onDisk).toBe(false)
  expect(await workbench.problems()).toEqual([expect.stringContaining('could not be saved')])
  renameSync(`${folder}.away`, folder)
  expect(await flush(workbench)).toMatchObject({ state: 'saved' })
  expect(await chestsOf(await reopened(workbench)).list()).toMatchObject({
    a: ['x saved 1'],
    b: ['y saved 2'],
  })
})

it('says once that the chests folder is unusable, and works in memory', async () => {
  const workbench = await withChests({ a: { x: 1 } }, { dataDir: tempFolder({ chests: 'not a folder' }) })
  expect([await workbench.problems(), (await chestsOf(workbench).list()).a]).toEqual([
    [expect.stringContaining(folderOf(workbench))],
    ['x saved 1'],
  ])
})

it('opens the data folder of version 1', async () => {
  const dataDir = tempFolder()
  cpSync(join(projectRoot, 'test/fixtures/store/version-1/chests'), join(dataDir, 'chests'), {
    recursive: true,
  })
  const workbench = await startWorkbench({ dataDir })
  const scratch = await workbench.scratch()
  const code = `const o = Chest.named('sample').at('order'); [o.id, o.self === o, o['#token'], Chest.named('sample').at('long').length].join()`
  expect([await scratch.text(code), await workbench.problems()]).toEqual(["'1042,true,abc,66000'", []])
})
