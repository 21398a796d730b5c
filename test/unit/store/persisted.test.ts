import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { persisted } from '../../../main/agent/store/persisted'
import { anyGraph, differenceBetween, seeded } from '../../support/store'
import { projectRoot, tempFolder } from '../../support/workbench'

async function opened(first, dir = tempFolder(), name = 'settings') {
  const variable = persisted(name, { dir, ifNew: () => first })
  await variable.open()
  onTestFinished(() => variable.close())
  const file = join(dir, 'settings.journal')
  async function reopen() {
    await variable.close()
    await variable.open()
  }
  return { variable, dir, file, reopen }
}

it('reads and writes parts through references, and keeps them', async () => {
  const { variable, reopen } = await opened({
    darkMode: false,
    runs: 0,
    users: { ada: 1, bob: 2 },
    list: [1, 2],
    byId: new Map([[1, 'a']]),
  })
  variable.ref('runs').value += 1
  expect(variable.ref('darkMode').toggle()).toBe(true)
  expect([variable.ref('users').delete('ada'), variable.ref('users').delete('ada')]).toEqual([true, false])
  variable.ref('users').ref('__proto__').value = { admin: true }
  variable.ref('list').delete(0)
  variable.ref('list').ref(1).value = 3
  variable.ref('byId').ref(2).value = 'b'
  await reopen()
  const { users, byId, ...rest } = variable.value
  expect(rest).toEqual({ darkMode: true, runs: 1, list: [2, 3] })
  expect([Object.keys(users), users.admin, [...byId].flat()]).toEqual([
    ['bob', '__proto__'],
    undefined,
    [1, 'a', 2, 'b'],
  ])
})

it('agrees with a plain object under any changes, compactions and reopenings', async () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd', 'e')
  const step = fc.tuple(
    fc.constantFrom('set', 'set', 'set', 'delete', 'delete', 'compact', 'reopen'),
    key,
    fc.jsonValue({ maxDepth: 1 }),
  )
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      const { variable, reopen } = await opened({})
      const model = {}
      for (const [action, name, value] of steps) {
        if (action === 'set') variable.ref(name).value = model[name] = value
        else if (action === 'delete') expect(variable.delete(name)).toBe(name in model && delete model[name])
        else await (action === 'compact' ? variable.compact() : reopen())
        expect(differenceBetween(model, variable.value)).toBeUndefined()
      }
    }),
    { ...seeded, numRuns: 25 },
  )
})

it('holds whatever a snapshot holds, and refuses the rest', async () => {
  const { variable, reopen } = await opened(0)
  const values = fc.sample(anyGraph, { ...seeded, numRuns: 30 })
  class Money {
    cents = 250
    euros() {
      return this.cents / 100
    }
  }
  variable.value = { values, price: new Money() }
  variable.value = { ...variable.value }
  await reopen()
  expect([variable.value.values, variable.value.price.euros()]).toEqual([values, 2.5])
  expect(() => (variable.ref('price').value = { pay() {} })).toThrow(
    'settings.price cannot take this value, since part of it cannot be saved: function pay.',
  )
  expect(variable.ref('price').ref('cents').value).toBe(250)
})

it('gives frozen copies, and takes copies', async () => {
  const given = { list: [1], map: new Map(), at: new Date(0), bytes: Buffer.from([1]) }
  const { variable } = await opened(given)
  given.list.push(2)
  const { value } = variable
  for (const write of [
    () => (value.x = 1),
    () => value.list.push(3),
    () => value.map.set(1, 1),
    () => value.at.setTime(1),
  ])
    expect(write).toThrow(TypeError)
  value.bytes[0] = 9
  expect([variable.value.list, variable.value.bytes[0]]).toEqual([[1], 1])
})

it('tells a watcher of changes to its part, however they are made', async () => {
  const { variable } = await opened({ runs: 0, user: { name: 'ada' } })
  const seen = []
  const stop = variable.ref('runs').watch((runs) => seen.push(runs))
  variable.ref('user').watch((user) => seen.push(user?.name))
  variable.ref('runs').value = 1
  variable.ref('runs').value = 1
  variable.ref('user').ref('name').value = 'bob'
  variable.value = { runs: 2, user: { name: 'bob' } }
  stop()
  variable.ref('runs').value = 3
  variable.delete('user')
  expect(seen).toEqual([1, 'bob', 2, undefined])
})

it('appends only the change, and compacts by itself', async () => {
  const { variable, file } = await opened({ runs: 0, bulk: 'x'.repeat(100_000) })
  const start = statSync(file).size
  variable.ref('runs').value = 1
  expect(statSync(file).size - start).toBeLessThan(80)
  for (let i = 0; i < 12_000; i++) variable.ref('runs').value += 1
  expect(statSync(file).size).toBeLessThan(start + 270_000)
})

it('has deleted data in no file after compact', async () => {
  const { variable, dir } = await opened({ token: 'hunter2' })
  variable.delete('token')
  await variable.compact()
  expect(
    readdirSync(dir)
      .map((name) => readFileSync(join(dir, name), 'utf8'))
      .join(),
  ).not.toContain('hunter2')
})

it('drops a torn last record wherever it is cut, and carries on', async () => {
  const { variable, file, reopen } = await opened({ n: 'first' })
  const whole = statSync(file).size
  variable.ref('n').value = 'sécond'
  await variable.close()
  const bytes = readFileSync(file)
  for (let length = whole; length < bytes.length; length += 5) {
    writeFileSync(file, bytes.subarray(0, length))
    await variable.open()
    expect(variable.value).toEqual({ n: 'first' })
    variable.ref('n').value = 3
    await reopen()
    expect(variable.value).toEqual({ n: 3 })
    await variable.close()
  }
})

it('refuses a damaged or newer file, and leaves it as it is', async () => {
  const { variable, file } = await opened({ n: 1 })
  variable.ref('n').value = 2
  variable.ref('n').value = 3
  await variable.close()
  const text = readFileSync(file, 'utf8')
  for (const [changed, message] of [
    [text.replace('"value",2', '"value",7'), 'damaged at line 3'],
    [text.replace('"version":1', '"version":2'), 'newer version'],
  ]) {
    writeFileSync(file, changed)
    await expect(variable.open()).rejects.toThrow(message)
    expect(readFileSync(file, 'utf8')).toBe(changed)
  }
})

it('names the mistake in each misuse', async () => {
  const { variable, dir } = await opened({ n: 1, list: [] })
  const twin = persisted('settings', { dir, ifNew: () => 0 })
  expect(() => twin.value).toThrow("'settings' is not open yet")
  await expect(twin.open()).rejects.toThrow('already open in this process')
  expect(() => variable.ref('n').toggle()).toThrow('Cannot toggle settings.n')
  expect(() => (variable.ref('no').ref('x').value = 1)).toThrow('settings.no is not an object')
  expect(() => (variable.ref('list').ref(5).value = 1)).toThrow('an index from 0 to 0')
  expect(() => persisted('a', { ifNew: () => 0, folder: dir })).toThrow("has no option 'folder'")
  expect(() => persisted(' ', { ifNew: () => 0 })).toThrow('not blank')
  await variable.close()
  await expect(variable.flush()).rejects.toThrow("'settings' is closed")
})

it('keeps any name inside its folder, apart from every other', async () => {
  const dir = tempFolder()
  for (const name of ['../up', '.._up', 'A', 'a', 'con', 'x'.repeat(1000)])
    expect((await opened(name, dir, name)).variable.value).toBe(name)
  expect(readdirSync(dir).filter((file) => file.endsWith('.journal'))).toHaveLength(6)
})

it('compacts in the middle of its writes by the way that Windows needs', async () => {
  const { variable, reopen } = await opened({ n: 0 })
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32')
  onTestFinished(() => platform.mockRestore())
  variable.ref('n').value = 1
  const compactions = [variable.compact(), variable.compact()]
  variable.ref('n').value = 2
  await Promise.all(compactions)
  await reopen()
  expect(variable.value).toEqual({ n: 2 })
})

it('opens a journal of version 1', async () => {
  const dir = tempFolder()
  cpSync(join(projectRoot, 'test/fixtures/store/version-1/settings.journal'), join(dir, 'settings.journal'))
  expect((await opened(null, dir)).variable.value).toEqual({ runs: 1, users: { bob: new Date(5) } })
})
