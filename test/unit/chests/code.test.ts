import fc from 'fast-check'
import { expect, it } from 'vitest'
import { mentionsIn } from '../../../main/chests/mentions'
import { codeToRead, isVariableName, keyFromCode, nameFromKey } from '../../../shared/chests/code'
import { packPreview, unpackPreview } from '../../../shared/values/packed-preview'
import { tokenStyles } from '../../../shared/values/value'

const awkward = fc.string({
  unit: fc.constantFrom(...'\'"\\`${}\n\r\u2028\u0000a/ é', '\ud800', '😀'),
  minLength: 1,
})

it('writes code that reads any key, and finds the key in it again', () => {
  fc.assert(
    fc.property(awkward, awkward, (name, key) => {
      const code = codeToRead({ id: 'x', name, weak: false }, key)
      const Chest = { named: (chest) => ({ at: (at) => [chest, at] }) }
      expect(new Function('Chest', `return ${code}`)(Chest)).toEqual([name, key])
      expect(code).not.toMatch(/[\n\r\u2028]/)
      expect(mentionsIn(code)).toEqual([{ chest: { name }, key, afresh: false }])
    }),
    { seed: 3 },
  )
})

it('derives variable names from keys', () => {
  const keys = ['before deploy', 'order', 'a/b', "it's", '1042', 'Default_1', '!!!', 'größe neu', '__proto__']
  expect(keys.map(nameFromKey)).toEqual([
    'beforeDeploy',
    'order',
    'aB',
    'itS',
    'value1042',
    'Default_1',
    'value',
    'größeNeu',
    '__proto__',
  ])
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (key) => isVariableName(`${nameFromKey(key)}_saved`)),
    { seed: 3 },
  )
})

it('derives a key from code that is a path', () => {
  const codes = ['order', ' cart?.order;', 'this.#token', 'cart.total()', 'a + b', '1.5', 'lines[0]']
  expect(codes.map(keyFromCode)).toEqual([
    'order',
    'order',
    'token',
    'total',
    undefined,
    undefined,
    undefined,
  ])
})

it.each([
  ["Chest.at('a')", [{ id: 'default' }, 'a']],
  ['globalThis.Chest?.weak.default.at(1)', [{ id: 'weak-default' }, '1']],
  ['Chest.clipboard.last.id', [{ id: 'clipboard' }, undefined]],
  ["const runs = Chest.named('runs'); await runs.fetch(`last`) as Order", [{ name: 'runs' }, 'last']],
  ["{ a: Chest.named('x')\n.at('y'), b: this.#z }", [{ name: 'x' }, 'y']],
])('finds the entry that %s names', (code, expected) => {
  expect(mentionsIn(code).map(({ chest, key }) => [chest, key])).toEqual([expected])
})

it.each(["// Chest.at('a')", 'Chest.at(key)', "other.at('a'); Chest", "Chest.at('a'"])(
  'finds no entry in %s',
  (code) => {
    expect(mentionsIn(code)).toEqual([])
  },
)

it('packs a preview without loss', () => {
  const token = fc.tuple(
    fc.constantFrom(...tokenStyles),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 300 }),
  )
  fc.assert(
    fc.property(fc.array(token), (tokens) => {
      expect(unpackPreview(JSON.parse(JSON.stringify(packPreview(tokens))))).toEqual(tokens)
    }),
    { seed: 3 },
  )
})
