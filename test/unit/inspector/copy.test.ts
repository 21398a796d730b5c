import { runInThisContext } from 'node:vm'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { copyAsJson } from '../../../main/agent/inspector/copy/json'
import { copyAsLiteral } from '../../../main/agent/inspector/copy/literal'
import { emptySlice } from '../../../main/agent/inspector/work'
import { parseExactJson } from '../../../shared/inspector/exact-json'

function copy(job: typeof copyAsJson, value: unknown) {
  const slice = emptySlice()
  for (const _ of job(value, slice));
  return slice
}
const revived = (value: unknown) => runInThisContext(`(${copy(copyAsLiteral, value).text})`)
const anyString = fc.string({
  unit: fc.oneof(
    fc.integer({ min: 0, max: 0xffff }).map(String.fromCharCode),
    fc.constantFrom("'", '\\', '"'),
  ),
})

describe('a copy as a literal', () => {
  it('evaluates to an equal value', () => {
    const anything = fc.anything({
      key: fc.oneof(anyString, fc.constantFrom('__proto__', 'then', '0')),
      values: [anyString, fc.double(), fc.boolean(), fc.constantFrom(null, undefined)],
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
    })
    fc.assert(
      fc.property(anything, (value) => void expect(revived(value)).toStrictEqual(value)),
      { seed: 4, numRuns: 300 },
    )
  })

  it('keeps cycles, and what is shared in them', () => {
    const shared = { n: 1 }
    const root = { list: [shared, shared] as unknown[], map: new Map(), set: new Set() }
    root.list.push(root.list, root)
    root.map.set(root, root.map)
    root.set.add(root.set)
    const again = revived(root)
    expect(again.list[0]).toEqual(shared)
    expect(again.list[0]).toBe(again.list[1])
    expect(again.list[2]).toBe(again.list)
    expect(again.list[3]).toBe(again)
    expect(again.map.get(again)).toBe(again.map)
    expect(again.set.has(again.set)).toBe(true)
  })

  it('writes built-in objects as the code that makes them', () => {
    const error = Object.assign(new RangeError('far', { cause: 1 }), { code: 'E' })
    const value = [
      Buffer.from('ab'),
      new Uint8Array([1]).buffer,
      /a\/b/gi,
      new URL('http://a.test/'),
      Symbol.for('k'),
      Symbol.iterator,
    ]
    expect(revived(value)).toStrictEqual(value)
    expect(revived(error)).toMatchObject({ name: 'RangeError', message: 'far', cause: 1, code: 'E' })
    expect(
      revived({
        double(n: number) {
          return 2 * n
        },
      }).double(4),
    ).toBe(8)
  })

  it('never parts a surrogate pair in a long string', () => {
    const text = `a${'😀'.repeat(20_000)}`
    expect(copy(copyAsLiteral, text).text).toBe(`'${text}'`)
  })
})

it.each([copyAsJson, copyAsLiteral])(
  'refuses a copy that cannot fit, rather than cutting it short',
  (job) => {
    expect(() => copy(job, { list: new Array(1e9) })).toThrow('longer than 200,000,000 characters')
  },
)

describe('a copy as JSON', () => {
  it('parses to an equal value, for all that JSON can hold', () => {
    const sameAsJson = (value: unknown) =>
      void expect(JSON.parse(copy(copyAsJson, value).text)).toEqual(value)
    fc.assert(fc.property(fc.jsonValue({ stringUnit: 'binary' }), sameAsJson), { seed: 4, numRuns: 300 })
  })

  it('in its exact form also keeps undefined, holes, NaN and BigInts', () => {
    const anything = fc.anything({
      key: fc.oneof(anyString, fc.constantFrom('__proto__', '\0u')),
      values: [anyString, fc.double(), fc.constantFrom(null, undefined, '\0', '\0h', '\0b1')],
      withBigInt: true,
      withSparseArray: true,
    })
    const exactly = (value, slice) => copyAsJson(value, slice, true)
    fc.assert(
      fc.property(
        anything,
        (value) => void expect(parseExactJson(copy(exactly, value).text)).toStrictEqual(value),
      ),
      { seed: 4, numRuns: 300 },
    )
  })

  it('says what it could not hold', () => {
    const value: Record<string, unknown> = {
      big: 10n ** 30n,
      nan: Number.NaN,
      gone: undefined,
      byName: new Map([['a', 1]]),
      pairs: new Map([[1, 2]]),
      set: new Set([1]),
    }
    value.self = value
    const { text, notes } = copy(copyAsJson, value)
    expect(JSON.parse(text)).toEqual({
      big: `1${'0'.repeat(30)}`,
      nan: 'NaN',
      byName: { a: 1 },
      pairs: [[1, 2]],
      set: [1],
      self: '[Circular]',
    })
    expect(notes).toEqual([
      'NaN, Infinity, BigInts and symbols are strings (2)',
      'undefined fields, functions and symbol keys are left out (1)',
      'cycles are "[Circular]" (1)',
    ])
  })
})
