import { describe, expect, it } from 'vitest'
import { startInspecting } from '../../support/inspector'

describe('editing', () => {
  it('sets, adds, renames and removes slots, lists the edits and undoes them', async () => {
    const { open, target } = await startInspecting(`
      globalThis.box = new (class Box {
        #secret = 1; a = 1; b = 2; c = 3; [Symbol('s')] = 4
        get twice() { return 2 * this.#secret }
        set twice(value) { this.#secret = value / 2 }
      })()`)
    const box = await open('box')
    const before = await box.lines()
    await box.set('a', 'b + c')
    await box.set('#secret', '10')
    await box.set('twice', '#secret * 4')
    await box.set('[Symbol(s)]', '{ n: 1 }')
    await box.edit({ kind: 'rename', row: await box.row('a'), name: 'first' })
    await box.remove('b')
    await box.edit({ kind: 'addSlot', name: '__proto__', value: { ref: await target.evaluate('-0') } })
    await box.evaluate('let note = 24; function total() { return first + note }')
    expect(await target.text('box.total()')).toBe('29')
    expect((await box.lines()).filter((line) => !line.startsWith('total')).slice(0, 6)).toEqual([
      'first: 5',
      'c: 3',
      '__proto__: -0',
      'note: 24',
      '[Symbol(s)]: {n: 1}',
      '#secret: 20',
    ])
    expect((await box.edits()).map(({ label }) => label).sort()).toEqual(
      [
        'a = 5',
        '#secret = 10',
        'twice = 40',
        '[Symbol(s)] = {…}',
        'renamed a to first',
        'removed b',
        'added __proto__ = -0',
        'declared note',
        'declared total',
      ].sort(),
    )
    await box.undoAll()
    expect([await box.lines(), await box.edits()]).toEqual([before, []])
  })

  it('edits items and entries in their place', async () => {
    const { open } = await startInspecting()
    const list = await open('[1, , 3, 4]')
    await list.set('0', "'a'")
    await list.remove('1')
    await list.edit({ kind: 'addItem', value: { code: 'length' } })
    expect(await list.lines('items')).toEqual(["0: 'a'", '1: 3', '2: 4', '3: 3'])
    await list.set('length', '1')
    await list.undoAll()
    expect(await list.lines('items')).toEqual(['0: 1', '1: hole', '2: 3', '3: 4'])

    const map = await open("new Map([['a', 1], ['b', 2], [NaN, 3]])")
    await map.set("'b'", '20')
    await map.edit({ kind: 'rekey', row: await map.row("'a'"), key: { code: '{}' } })
    await map.edit({ kind: 'addItem', key: { code: '7' }, value: { code: '8' } })
    await map.remove('NaN')
    expect(await map.lines('items')).toEqual(['{}: 1', "'b': 20", '7: 8'])
    await map.undoAll()
    expect(await map.lines('items')).toEqual(["'a': 1", "'b': 2", 'NaN: 3'])

    const set = await open('new Set([1, 2, 3])')
    await set.set('1', '5')
    await set.remove('0')
    expect(await set.lines('items')).toEqual(['0: 5', '1: 3'])
    await expect(set.set('0', '3')).rejects.toThrow('The Set already has 3.')
    await set.undoAll()
    expect(await set.lines('items')).toEqual(['0: 1', '1: 2', '2: 3'])
  })

  it('edits the entry that was shown, though the Map has moved it', async () => {
    const { open } = await startInspecting()
    const map = await open("new Map([['a', 1], ['b', 2], ['c', 3]])")
    const [a, b] = [await map.row("'a'"), await map.row("'b'")]
    await map.evaluate("this.delete('a')")
    await map.edit({ kind: 'set', row: b, value: { code: '0' } })
    await expect(map.edit({ kind: 'remove', row: a })).rejects.toThrow("The Map no longer has 'a'.")
    expect(await map.lines('items')).toEqual(["'b': 0", "'c': 3"])
  })

  it('says why it cannot, and changes nothing', async () => {
    const { open, run, workbench } = await startInspecting(
      'globalThis.counter = ((count) => () => ++count)(0)',
    )
    const refusals: [code: string, row: string, action: string, reason: string][] = [
      ['Object.freeze({ a: 1 })', 'a', '2', 'Cannot write a: the object is frozen.'],
      ['Object.freeze([1])', '0', '2', 'the object is frozen'],
      ['Object.seal([1, 2])', '0', 'remove', 'the array is sealed'],
      ['Object.seal({ a: 1, b: 2 })', 'a', 'remove', 'Cannot remove a: the object is sealed.'],
      ["Object.defineProperty({}, 'a', { value: 1 })", 'a', '2', 'the slot is read-only'],
      ['({ get a() { return 1 } })', 'a', '2', 'it has a getter and no setter'],
      ["({ set a(value) { throw new Error('not today') } })", 'a', '2', 'not today'],
      ['new (class { m() {} })()', 'm', 'remove', 'it is inherited'],
      ['new (class { #a = 1 })()', '#a', 'remove', 'a class fixes its private members'],
      ['Buffer.from([1])', '0', '300', '300 does not fit in an item of this Uint8Array.'],
      ['Buffer.from([1])', '0', 'remove', 'can only be overwritten'],
      ['Promise.resolve(1)', '[[PromiseResult]]', '2', 'internal to the language'],
      ['({ a: 1 })', 'a', '1 +', 'SyntaxError'],
      ['({ a: 1 })', 'a', 'missing', 'missing is not defined'],
      ['({ a: 1 })', 'a', ' ', 'Type an expression'],
    ]
    for (const [code, row, action, reason] of refusals) {
      const inspector = await open(code)
      const state = async () => [
        await inspector.lines('items'),
        await inspector.lines(),
        await inspector.edits(),
      ]
      const before = await state()
      await expect(
        action === 'remove' ? inspector.remove(row) : inspector.set(row, action),
        code,
      ).rejects.toThrow(reason)
      expect(await state()).toEqual(before)
    }

    const counter = await open('counter')
    const handle =
      (await counter.rows()).find(({ name }) => name.startsWith('[[Closure'))?.value?.handle ?? ''
    const row = { slot: { kind: 'property', name: 'count' }, name: 'count' } as const
    await expect(
      run('inspector.edit', { id: counter.id, handle, change: { kind: 'set', row, value: { code: '9' } } }),
    ).rejects.toThrow('a copy that V8 made')
    const ref = await (await workbench.scratch()).evaluate('({})')
    await expect(counter.edit({ kind: 'addSlot', name: 'x', value: { ref } })).rejects.toThrow(
      'another process',
    )
  })
})
