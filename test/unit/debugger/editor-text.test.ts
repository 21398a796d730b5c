import { expect, test } from 'vitest'
import { expressionAt } from '../../../renderer/debugger/source/hovered-expression'
import { inlineValues } from '../../../renderer/debugger/source/inline-values'
import { tabLabel } from '../../../renderer/debugger/source/tab-label'

test.each([
  ['sum(order.lines[0].price, 2)', 'lines', 'order.lines'],
  ['sum(order.lines[0].price, 2)', 'price', 'order.lines[0].price'],
  ['this.#secret?.key', 'key', 'this.#secret?.key'],
  ['[...rest]', 'rest', 'rest'],
  ['read().length', 'length', undefined],
  ['a + 12', '12', undefined],
])('in %s, pointing at %s reads %s', (line, word, code) => {
  expect(expressionAt(line, line.indexOf(word))?.code).toBe(code)
})

test('a value stands where its variable was last assigned, or first appears', () => {
  const lines = [
    'function pay(order) {',
    '  let due = 0 // order = 1',
    '  due += order.due',
    "  if (due === 3) log('due = 4')",
  ]
  const variables = ['order', 'due', 'absent'].map((name) => ({ name, text: '…' }))
  expect([...inlineValues(lines, variables)]).toEqual([
    [0, 'order = …'],
    [2, 'due = …'],
  ])
})

test.each([
  [
    ['/app/cart.ts', '/app/order.ts'],
    ['cart.ts', 'order.ts'],
  ],
  [['/app/routes/index.js'], ['routes/index.js']],
  [
    ['/m/koa/lib/index.js', '/m/send/lib/index.js', '/app/index.js'],
    ['koa/lib/index.js', 'send/lib/index.js', 'app/index.js'],
  ],
  [
    ['C:\\a\\x.js', 'C:\\b\\x.js', 'x.js'],
    ['a/x.js', 'b/x.js', 'x.js'],
  ],
])('the tabs of %j are %j', (files, labels) => {
  expect(files.map((file) => tabLabel(file, files))).toEqual(labels)
})
