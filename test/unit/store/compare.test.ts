import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Comparison } from '../../../shared/snapshot/compare/comparison'
import { finish } from '../../../shared/snapshot/steps'
import { previewText } from '../../../shared/values/value'
import { anyGraph, copyOf, graphOf, seeded } from '../../support/store'

function compare(left, right) {
  const comparison = new Comparison()
  finish(comparison.compare(graphOf(left), graphOf(right)))
  const lineOf = (row) => {
    if (row.type === 'fold') return `${row.count} equal`
    if (row.repeats || row.difference === 'inside' || row.difference === 'same')
      return `${row.name} ${row.repeats ?? row.difference}`
    return `${row.name} ${row.difference} ${[row.left, row.right].filter(Boolean).map(previewText).join(' → ')}`
  }
  return {
    counts: comparison.counts,
    toggle: (row) => finish(comparison.toggle(row)),
    lines: () => comparison.rows(1, 1000).map((row) => ' '.repeat(row.depth - 1) + lineOf(row)),
  }
}

it('finds no difference between any value and its copy, and finds one that is added', () => {
  fc.assert(
    fc.property(anyGraph, (value) => {
      const copy = copyOf(value)
      expect(compare(value, copy).counts).toEqual({ changed: 0, added: 0, removed: 0 })
      copy.somethingNew = 1
      expect(compare(value, copy).counts).toEqual({ changed: 0, added: 1, removed: 0 })
    }),
    seeded,
  )
})

it('accounts for every item of any two lists', () => {
  const list = fc.array(fc.nat(3))
  fc.assert(
    fc.property(list, list, (left, right) => {
      const { changed, added, removed } = compare(left, right).counts
      expect([added - removed, changed + added + removed === 0]).toEqual([
        right.length - left.length,
        left.join() === right.join(),
      ])
    }),
    seeded,
  )
})

it('opens what differs and folds what is equal', () => {
  const { lines, toggle, counts } = compare(
    { id: 1, a: 1, b: [2], user: { tier: 2, name: 'x' }, old: true, zero: 0 },
    { b: [2], a: 1, id: 1, user: { tier: 3, name: 'x' }, zero: -0, fresh: { x: 1 } },
  )
  expect(lines()).toEqual([
    '3 equal',
    'user inside',
    ' tier changed 2 → 3',
    ' name same',
    'old removed true',
    'zero changed 0 → -0',
    'fresh added {x: 1}',
  ])
  expect(counts).toEqual({ changed: 2, added: 1, removed: 1 })
  for (const row of [7, 2, 1]) toggle(row)
  expect(lines()).toEqual([
    'id same',
    'a same',
    'b same',
    'user inside',
    'old removed true',
    'zero changed 0 → -0',
    'fresh added {x: 1}',
    ' x added 1',
  ])
})

it('lines up arrays around an insertion, and Maps and Sets by key', () => {
  const lines = Array.from({ length: 50 }, (_, sku) => ({ sku }))
  expect(compare(lines, lines.toSpliced(10, 0, { sku: 'new' })).lines()).toEqual([
    '10 equal',
    "10 added {sku: 'new'}",
    '40 equal',
  ])
  expect(
    compare(
      new Map([
        ['a', 1],
        ['b', 2],
      ]),
      new Map([
        ['b', 3],
        ['a', 1],
      ]),
    ).lines(),
  ).toEqual(["'a' same", "'b' changed 2 → 3"])
  expect(compare(new Set([1, 2]), new Set([3, 1])).counts).toEqual({ changed: 0, added: 1, removed: 1 })
})

it('pairs every key, wherever the two orders part', () => {
  const keys = fc.uniqueArray(fc.nat(8))
  fc.assert(
    fc.property(keys, keys, keys, keys, (head, left, right, tail) => {
      const [before, after] = [left, right].map((middle) => new Set([...head, ...middle, ...tail]))
      const lacking = (from, other) => [...from].filter((key) => !other.has(key)).length
      expect(compare(before, after).counts).toEqual({
        changed: 0,
        added: lacking(after, before),
        removed: lacking(before, after),
      })
    }),
    seeded,
  )
})

it('opens a large added value in many short steps', () => {
  const comparison = new Comparison()
  let read = 0
  const right = graphOf({ list: Array(20_000).fill(0) })
  right.values[0].items = new Proxy(right.values[0].items, {
    get(items, key) {
      read++
      return items[key]
    },
  })
  finish(comparison.compare(graphOf({}), right))
  const readInEachStep = []
  for (const _ of comparison.toggle(1)) {
    readInEachStep.push(read)
    read = 0
  }
  expect([comparison.rowCount, Math.max(...readInEachStep) < 2000]).toEqual([20_002, true])
})

it('spells keys as a live value does', () => {
  const odd = { 'a, b': 1, '#x': 2, 'line\nbreak': 3, '': 4, 5: 5, [Symbol('s')]: '\u202e' }
  expect(compare({}, { odd }).lines()).toEqual([
    "odd added {5: 5, 'a, b': 1, '#x': 2, 'line\\nbreak': 3, '': 4, [Symbol(s)]: '\\u202e'}",
  ])
  expect(compare({}, { '#x': 1 }).lines()).toEqual(["'#x' added 1"])
})

it('sees a change of class, time, bytes or the end of a long string', () => {
  const long = 'x'.repeat(500)
  const { lines } = compare(
    [new (class A {})(), new Date(0), Buffer.from([1, 2]), `${long}a`],
    [{}, new Date(1), Buffer.from([1, 3]), `${long}b`],
  )
  expect(lines().filter((line) => line.includes('changed'))).toHaveLength(5)
  expect(lines().at(-1)).toMatch(/xa' → '…x+b'$/)
})

it('does not take a child for changed because it refers back to its changed parent', () => {
  const orderOf = (due) => {
    const order = { due, lines: [] }
    order.lines.push({ order }, { order })
    return order
  }
  expect(compare(orderOf(1), orderOf(2)).lines()).toEqual(['due changed 1 → 2', 'lines same'])
})

it('ends on cycles and on a list 100,000 deep', () => {
  const [left, right] = [{ n: 1 }, { n: 2 }]
  left.self = left
  right.self = right
  expect(compare(left, right).lines()).toEqual(['n changed 1 → 2', 'self cycle'])
  const list = (last) => Array.from({ length: 100_000 }).reduce((next) => ({ next }), last)
  expect(compare(list(1), list(2)).counts.changed).toBe(1)
})
