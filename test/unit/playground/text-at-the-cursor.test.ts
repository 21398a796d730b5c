import { expect, it } from 'vitest'
import { completionRequest } from '../../../main/playground/completion-request'
import { statementAt } from '../../../main/playground/statement-at'

it.each([
  ['a()\nconst b = {\n  c: 1,|\n}\nd()', 'const b = {\n  c: 1,\n}'],
  ['a(); b()| // note', 'b()'],
  ['a()\n|  b()', 'b()'],
  ['a()\n\n|\nb()', 'a()'],
  ['let x: number = |1\nlet x = 2', 'let x: number = 1'],
  ['half(written\n\nfor (;;) {\n  go(|)\n}', 'for (;;) {\n  go()\n}'],
  ['half(written\nfine(|)', 'fine()'],
  ['{ a: 1, b: 2 }|', '{ a: 1, b: 2 }'],
  ['  |\n', undefined],
])('finds the statement at the cursor in %j', (marked, statement) => {
  const code = marked.replace('|', '')
  const range = statementAt(code, marked.indexOf('|'))
  expect(range ? code.slice(range.start, range.end) : undefined).toBe(statement)
})

it.each([
  ['1 + or', { kind: 'name', prefix: 'or' }],
  ['[...or', { kind: 'name', prefix: 'or' }],
  ["f(a.b(')', [1])?.c!.", { kind: 'member', receiver: "a.b(')', [1])?.c", prefix: '' }],
  ['x = order\n  .lines\n  .le', { kind: 'member', receiver: 'order\n  .lines', prefix: 'le' }],
  ['this.#se', { kind: 'member', receiver: 'this', prefix: '#se' }],
  ["Chest.weak.at('a b", { kind: 'key', chest: { expression: 'Chest.weak.default' }, prefix: 'a b' }],
  ["say('a.", { kind: 'nothing' }],
  ['// a.', { kind: 'nothing' }],
  ['1.', { kind: 'nothing' }],
])('knows what %j asks to complete', (code, request) => {
  expect(completionRequest(code)).toMatchObject(request)
})
