import { Socket } from 'node:net'
import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readSnapshot } from '../../../shared/snapshot/reader'
import { finish } from '../../../shared/snapshot/steps'
import { writeSnapshot } from '../../../shared/snapshot/writer'
import { anyGraph, capture, copyOf, differenceBetween, revive, seeded } from '../../support/store'

describe('a snapshot', () => {
  it('gives back any graph, with its cycles and shared parts', () => {
    fc.assert(
      fc.property(anyGraph, (value) => {
        const { lines } = capture(value)
        expect(differenceBetween(value, revive(lines).value)).toBeUndefined()
        expect(finish(writeSnapshot(finish(readSnapshot(lines))))).toEqual(lines)
      }),
      seeded,
    )
  })

  it('spells numbers as JSON does', () => {
    const amounts = fc.integer({ min: -1e4, max: 3e9 }).map((cents) => cents / 100)
    const numbers = fc.oneof(amounts, fc.double({ noNaN: true, noDefaultInfinity: true }))
    fc.assert(
      fc.property(numbers, (number) => {
        fc.pre(!Object.is(number, -0))
        expect(capture(number).lines).toEqual([JSON.stringify([['value', number]])])
      }),
      {
        ...seeded,
        numRuns: 3000,
        examples: [[0.01], [0.1], [0.1 + 0.2], [1.005], [21474836.47], [42949672.97]],
      },
    )
  })

  it('knows an object again after hundreds of thousands of its class', () => {
    const many = Array.from({ length: 2 ** 18 + 10 }, () => ({}))
    const [all, first, last] = copyOf([many, [[many[0]]], [[many.at(-1)]]])
    expect(new Set(all).size).toBe(many.length)
    expect(first[0][0]).toBe(all[0])
    expect(last[0][0]).toBe(all.at(-1))
  })

  it('keeps the entries of a Map whose class is cut off from Map, as some of Node’s own are', () => {
    class CutOff extends Map {}
    const map = new CutOff([[1, 2]])
    Object.setPrototypeOf(CutOff.prototype, null)
    expect(copyOf(map).get(1)).toBe(2)
  })

  it('keeps what JSON and structured clone lose', () => {
    const local = Symbol('id')
    const pattern = Object.assign(/a/g, { lastIndex: 3 })
    const original = {
      [local]: local,
      twin: Symbol('id'),
      error: Object.assign(new RangeError('outer', { cause: new Error('inner') }), { code: 7 }),
      all: new AggregateError([1], 'many'),
      match: /(?<x>b)/.exec('abc'),
      boxes: [Object(1), Object('ab'), Object(false), Object(2n)],
      view: new DataView(new Uint8Array([1, 2, 3, 4]).buffer, 1, 2),
      buffer: new Uint8Array([9, 8]).buffer,
      query: new URLSearchParams('a=1&a=2'),
      pattern,
    }
    Object.defineProperty(original, 'hidden', { value: 1 })
    const copy = copyOf(original)
    const [key] = Object.getOwnPropertySymbols(copy)
    expect([key.description, copy[key] === key, copy.twin === key]).toEqual(['id', true, false])
    expect(Object.getOwnPropertyDescriptor(copy, 'hidden')).toMatchObject({ value: 1, enumerable: false })
    expect(copy.error).toBeInstanceOf(RangeError)
    expect([copy.error.message, copy.error.cause.message, Object.keys(copy.error)]).toEqual([
      'outer',
      'inner',
      ['code'],
    ])
    expect(copy.error.stack).toMatch(/^RangeError: outer\n +at .*snapshots\.test/)
    expect(copy.all.errors).toEqual([1])
    expect([copy.match.index, copy.match.groups.x, copy.pattern.lastIndex]).toEqual([1, 'b', 3])
    expect(copy.boxes).toStrictEqual(original.boxes)
    expect([copy.view.getUint8(0), copy.view.buffer.byteLength]).toEqual([2, 2])
    expect([[...new Uint8Array(copy.buffer)], copy.query.getAll('a')]).toEqual([
      [9, 8],
      ['1', '2'],
    ])
  })

  it('takes a list 100,000 deep, a long string, a big buffer and a vast sparse array', () => {
    let list = null
    for (let i = 0; i < 100_000; i++) list = { i, next: list }
    const sparse = Object.assign([], { 5: 'a', 4000000000: 'b', extra: true })
    const original = { list, text: 'a😀'.repeat(100_000), bytes: Buffer.alloc(200_001, 'xyz'), sparse }
    const { lines } = capture(original)
    const copy = revive(lines).value
    let depth = 0
    for (let link = copy.list; link; link = link.next) depth++
    expect([depth, copy.text === original.text, copy.bytes.equals(original.bytes)]).toEqual([
      100_000,
      true,
      true,
    ])
    expect([copy.sparse.length, Object.entries(copy.sparse)]).toEqual([sparse.length, Object.entries(sparse)])
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(120_000)
  })

  it('copies no more of a pooled Buffer than it shows', () => {
    const [, shown] = [Buffer.from('secret'), Buffer.from('ab')]
    expect(copyOf(shown).buffer.byteLength).toBe(2)
  })

  it('reads values of another vm context', () => {
    const copy = copyOf(
      runInNewContext('({ map: new Map([[1, [2]]]), date: new Date(5), error: new TypeError("x") })'),
    )
    expect([copy.map, copy.date, copy.error instanceof TypeError]).toEqual([
      new Map([[1, [2]]]),
      new Date(5),
      true,
    ])
  })

  it('marks and counts what it cannot copy', () => {
    const uncopyable = {
      'function tax': function tax() {},
      Promise: Promise.resolve(),
      Socket: new Socket(),
      Proxy: new Proxy({}, {}),
      WeakMap: new WeakMap(),
      Generator: (function* () {})(),
      'Map Iterator': new Map().keys(),
      'Intl.Collator': new Intl.Collator(),
      process,
      'process.env': process.env,
      globalThis,
    }
    const { lines, placeholders } = capture(Object.values(uncopyable))
    const copy = revive(lines).value
    expect(copy.map((placeholder) => placeholder.of)).toEqual(Object.keys(uncopyable))
    expect([placeholders, capture(copy).placeholders]).toEqual([11, 11])
  })

  it('runs no getter, trap, iterator, toJSON or stack formatter', () => {
    const ran = []
    const note = (name) => () => void ran.push(name)
    const traps = new Proxy({}, { get: (_, name) => ran.push(name) && undefined })
    class Loud extends Map {
      [Symbol.iterator] = note('iterator')
      toJSON = note('toJSON')
      toString = note('toString')
    }
    Object.defineProperty(Loud.prototype, 'size', { get: note('size') })
    const error = new Error('late')
    const value = [
      Object.defineProperty({}, 'x', { get: note('getter'), enumerable: true }),
      Object.defineProperty([1], 0, { get: note('item') }),
      new Proxy([], traps),
      Object.create(new Proxy({}, traps)),
      new Loud([[1, 2]]),
      Object.defineProperty(new Error(), 'message', { get: note('message') }),
      error,
    ]
    const original = Error.prepareStackTrace
    Error.prepareStackTrace = () => ran.push('formatter') && 'mine'
    try {
      const { lines } = capture(value)
      expect(ran).toEqual([])
      expect(lines.join()).toContain('Error: late\\n    at ')
      expect(error.stack).toBe('mine')
    } finally {
      Error.prepareStackTrace = original
    }
  })
})

describe('revival', () => {
  it('links objects to the class of their name, and runs no constructor or setter', () => {
    let calls = 0
    class Invoice {
      constructor() {
        calls++
        Object.defineProperty(this, 'net', { value: 10, enumerable: true })
      }
      set net(_) {
        calls++
      }
      gross() {
        return this.net * 2
      }
    }
    const { value, notes } = revive(capture(new Invoice()).lines)
    expect([value instanceof Invoice, value.gross(), calls, notes]).toEqual([true, 20, 1, []])
  })

  it('reports a class that is unknown, ambiguous or only a namesake in Node, and keeps its name', () => {
    const twins = [class Twin {}, class Twin {}]
    const lines = capture([new twins[0](), new (class Gone {})()]).lines.map((line) =>
      line.replace('Gone', 'Readable'),
    )
    const { value, notes } = revive(lines)
    expect(notes).toEqual([
      expect.stringContaining('2 classes named Twin'),
      expect.stringContaining('No class Readable'),
    ])
    expect(twins.some((Twin) => value[0] instanceof Twin)).toBe(false)
    expect([value[1].pipe, capture(value).lines]).toEqual([undefined, lines])
  })

  it('keeps private fields as data, says so, and takes them for private again', () => {
    const Account = new Function('return class Account { #pin; constructor(pin) { this.#pin = pin } }')()
    const { lines } = capture(Array.from({ length: 600 }, (_, pin) => new Account(pin)))
    const { value, notes } = revive(lines)
    expect([value[599]['#pin'], value[0] instanceof Account]).toEqual([599, true])
    expect(notes).toEqual([expect.stringContaining('private field #pin')])
    expect(capture(value).lines).toEqual(lines)
  })

  it('lets a class exclude, add and rebuild, also in a cycle', () => {
    const Hub = new Function(`return class Hub {
      static [Symbol.for('chest.exclude')] = ['socket', '#token']
      #peers; #token = 'secret'; socket = () => {}
      constructor(peers) { this.#peers = new Set(peers) }
      [Symbol.for('chest.additional')]() { return { peers: [...this.#peers] } }
      static [Symbol.for('chest.revive')](fields, additional) { return new Hub(additional.peers) }
      peers() { return [...this.#peers] }
    }`)()
    const peer = { id: 1 }
    const hub = Object.assign(new Hub([peer]), { name: 'main' })
    peer.hub = hub
    const { lines, placeholders } = capture(hub)
    const { value, notes } = revive(lines)
    expect([placeholders, notes, lines.join().includes('secret')]).toEqual([0, [], false])
    expect([value.name, value.peers()[0].id, value.peers()[0].hub === value]).toEqual(['main', 1, true])
  })

  it('reports hooks that throw, and keeps the rest', () => {
    class Moody {
      size = 1;
      [Symbol.for('chest.additional')]() {
        throw new Error('not now')
      }
      static [Symbol.for('chest.revive')]() {
        throw new Error('never')
      }
    }
    const { lines, placeholders } = capture(new Moody())
    const { value, notes } = revive(lines)
    expect([placeholders, value.size, value instanceof Moody]).toEqual([1, 1, true])
    expect(notes[0]).toContain('threw (never)')
    expect(lines.join()).toContain('chest.additional threw: not now')
  })
})
