import { describe, expect, it } from 'vitest'
import { KeyNotFoundError } from '../../../shared/chests/errors'
import { chestLimits } from '../../../shared/chests/limits'
import { makeFace } from '../../../shared/chests/replica/faces'
import { Replica } from '../../../shared/chests/replica/replica'
import { makeChestTable } from '../../../shared/chests/replica/table'

function start() {
  const warnings = []
  return { Chest: makeChestTable(new Replica({ makeFace, warn: (text) => warnings.push(text) })), warnings }
}

function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}

describe.each([
  { kind: 'strong', home: 'Default', prefix: 'Chest_' },
  { kind: 'weak', home: 'WDefault', prefix: 'WChest_' },
])('the $kind table', ({ kind, home, prefix }) => {
  const table = () => (kind === 'weak' ? start().Chest.weak : start().Chest)

  it('numbers new chests, and never gives a number twice', () => {
    const Chest = table()
    Chest.create().delete()
    Chest.create(`${prefix}2`)
    expect(Chest.create().name).toBe(`${prefix}3`)
    expect(Chest.all().map(({ name }) => name)).toEqual([home, `${prefix}2`, `${prefix}3`])
  })

  it('has a default chest that can be renamed but not deleted', () => {
    const Chest = table()
    const { add } = Chest
    expect(add('a')).toBe(`${home}_1`)
    Chest.default.rename('mine')
    Chest.default.delete()
    expect(Chest.named('mine')).toBe(Chest.default)
    expect(Chest.put(7, 'b')).toBe('7')
    expect(Chest.at(7)).toBe('b')
    Chest.remove('a')
    Chest.removeNamed('7')
    expect(add('c')).toBe('mine_2')
    expect([...Chest.contents()]).toEqual([['mine_2', 'c']])
  })

  it('gives a value one key, by Object.is', () => {
    const box = table().create('box')
    for (const value of [0, -0, Number.NaN, undefined, '0']) box.add(value)
    box.put('nan', Number.NaN)
    expect(box.add(0)).toBe('box_6')
    expect([...box.contents()]).toEqual([
      ['box_6', 0],
      ['box_2', -0],
      ['nan', Number.NaN],
      ['box_4', undefined],
      ['box_5', '0'],
    ])
    expect([box.keyOf(-0), box.keyOf(null), box.has('box_1')]).toEqual(['box_2', undefined, false])
  })

  it('throws the error of the table, names the chest and the key, and changes nothing', () => {
    const Chest = table()
    const box = Chest.create('box')
    box.put('one', 1)
    box.put('two', 2)
    const cases = [
      [() => Chest.create('box'), 'ChestKeyAlreadyInUseError', /'box'/],
      [() => Chest.named('none'), 'KeyNotFoundError', /'none'/],
      [() => box.rename('Clipboard'), 'ChestKeyAlreadyInUseError', /'Clipboard'/],
      [() => box.put('one', 2), 'ChestKeyAlreadyInUseError', /'box'.*'one'/],
      [() => Chest.inChest('box', 'one', 3), 'ChestKeyAlreadyInUseError', /'box'.*'one'/],
      [() => box.at('none'), 'KeyNotFoundError', /'box'.*'none'/],
      [() => box.inspectAt('none'), 'KeyNotFoundError', /'box'.*'none'/],
      [() => box.remove(3), 'KeyNotFoundError', /'box'/],
      [() => box.removeNamed('none'), 'ObjectNotInChestError', /'box'.*'none'/],
      [() => box.renameValue(3, 'three'), 'ObjectNotInChestError', /'box'.*'three'/],
      [() => box.renameValue(1, 'two'), 'ChestKeyAlreadyInUseError', /'box'.*'two'/],
      ...[' \n', '', null, {}, Symbol('s'), 1n, 'x'.repeat(chestLimits.nameLength + 1)].flatMap((bad) => [
        [() => Chest.create(bad), 'ChestInvalidNameError', /name/],
        [() => box.put(bad, 1), 'ChestInvalidNameError', /'box'/],
        [() => Chest.inChest('new', bad, 1), 'ChestInvalidNameError', /'new'/],
      ]),
    ]
    for (const [action, name, message] of cases)
      expect(thrownBy(action)).toMatchObject({ name, message: expect.stringMatching(message) })
    expect(thrownBy(() => box.removeNamed('none'))).toBeInstanceOf(KeyNotFoundError)
    expect([...Chest.dictionary().keys()]).toEqual([home, 'box'])
    expect(Object.fromEntries(box.contents())).toEqual({ one: 1, two: 2 })
  })

  it('calls ifPresent only when another value has the key', () => {
    const box = table().create('box')
    const ifPresent = () => box.put('other', 72)
    expect([42, 42, 72].map((value) => box.put('answer', value, { ifPresent }))).toEqual([
      'answer',
      'answer',
      'other',
    ])
  })

  it('hands out copies, and takes any text as a key', async () => {
    const Chest = table()
    for (const key of ['__proto__', 'a/b', "it's", ' x ']) Chest.inChest(key, key, key)
    Chest.named('__proto__').contents().clear()
    Chest.dictionary().clear()
    Chest.all().length = 0
    expect(
      Chest.all()
        .slice(1)
        .map((chest) => chest.at(chest.name)),
    ).toEqual(['__proto__', 'a/b', "it's", ' x '])
    expect(await Chest.named('a/b').fetch('a/b')).toBe('a/b')
    await expect(Chest.default.fetch('none')).rejects.toBeInstanceOf(KeyNotFoundError)
  })

  it('announces each change once, until the subscription ends', () => {
    const Chest = table()
    const heard = []
    const listener = ({ type, chest }) => heard.push(`${type} ${chest.name}`)
    const stop = Chest.subscribe(listener)
    const box = Chest.create('box')
    box.add(1)
    box.add(2)
    box.put('box_2', 2)
    box.rename('crate')
    box.delete()
    stop()
    Chest.subscribe(listener)
    Chest.unsubscribe(listener)
    Chest.add(1)
    expect(heard).toEqual(['created box', 'updated box', 'updated box', 'updated crate', 'removed crate'])
  })
})

it('keeps the names of strong and weak chests apart from each other', () => {
  const { Chest } = start()
  const leaks = Chest.weak.create('leaks')
  expect(() => Chest.create('leaks')).toThrow('already exists')
  expect(Chest.named('leaks')).toBe(leaks)
  expect(() => Chest.weak.named('Default')).toThrow('is not weak')
  expect(() => Chest.weak.inChest('Default', 'key', {})).toThrow('already exists')
})

it('keeps one value in the clipboard', () => {
  const { clipboard } = start().Chest
  const [first, second] = [{}, {}]
  expect(clipboard.last).toBeUndefined()
  clipboard.put('key', first)
  clipboard.put('key', second)
  expect(clipboard.last).toBe(second)
  clipboard.add(first)
  expect([...clipboard.contents().values()]).toEqual([first])
})

it('lets no listener harm the caller or another listener', async () => {
  const { Chest, warnings } = start()
  const heard = []
  Chest.subscribe(() => {
    throw new Error('at once')
  })
  Chest.subscribe(() => Promise.reject(Object.create(null)))
  Chest.subscribe(({ chest }) => heard.push(chest.at('key')))
  expect(Chest.put('key', 1)).toBe('key')
  expect(heard).toEqual([1])
  await expect
    .poll(() => warnings)
    .toEqual([expect.stringContaining('at once'), expect.stringContaining('cannot be shown')])
})

it('brings a deleted chest back for a program that goes on storing in it', () => {
  const { Chest } = start()
  const box = Chest.create('box')
  box.add('old')
  box.delete()
  expect(box.contents().size).toBe(0)
  expect(box.add('new')).toBe('box_2')
  expect(Chest.named('box')).toBe(box)
  box.delete()
  const successor = Chest.create('box')
  box.delete()
  expect(Chest.named('box')).toBe(successor)
})
