import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { formatOf } from '../../../shared/formats'
import { csvRecord } from '../../../shared/formats/csv'
import { decodeText } from '../../../shared/formats/decode-text'
import { previewOfCell } from '../../../shared/snapshot/preview'
import { readSnapshot } from '../../../shared/snapshot/reader'
import { finish } from '../../../shared/snapshot/steps'
import {
  anyGraph,
  anyText,
  capture,
  differenceBetween,
  graphs,
  readFile,
  readValue,
  revive,
  seeded,
  writeFile,
  writeValue,
} from '../../support/store'

const hugeInteger = fc.bigInt({ min: 2n ** 53n, max: 10n ** 40n })
const squeezed = (text) => text.replace(/\s/g, '')
const rewritten = (text) => writeFile('.ston', readFile('.ston', text, false)).text
const faultIn = (extension, text) => {
  try {
    readFile(extension, text)
  } catch (error) {
    return error.message
  }
}

describe('.chest', () => {
  it('carries any chest without loss', () => {
    const key = anyText.filter((text) => text.trim() !== '')
    fc.assert(
      fc.property(key, fc.array(fc.tuple(key, anyGraph), { maxLength: 3 }), (name, pairs) => {
        const entries = pairs.map(([key, value]) => ({ key, takenAt: 5, snapshot: capture(value).lines }))
        const { text, losses } = writeFile('.chest', { name, entries })
        expect([readFile('.chest', decodeText(Buffer.from(text))), losses]).toEqual([{ name, entries }, []])
      }),
      { ...seeded, numRuns: 100 },
    )
  })

  it('says where it is cut or wrong, and refuses a newer version', () => {
    const { text } = writeValue('.chest', { a: [1] })
    expect(faultIn('.chest', text.slice(0, -8))).toMatch(/^line 3, column \d{3}: .*the line ends/)
    expect(faultIn('.chest', text.replace('"entries":1', '"entries":2'))).toMatch(/^line 4.*ends too early/)
    expect(faultIn('.chest', text.replace('[0,[1]]', '[0,[9]]'))).toMatch(/^line 3.*out of order/)
    expect(faultIn('.chest', text.replace('"version":1', '"version":2'))).toContain('version 2')
  })
})

describe('JSON', () => {
  it('reads what JSON.parse reads, and writes what it reads back', () => {
    const small = fc
      .jsonValue()
      .filter((value) => !/\d{16}/.test(JSON.stringify(value).replace(/\.\d+/g, '')))
    fc.assert(
      fc.property(small, (value) => {
        const text = JSON.stringify(value)
        expect(differenceBetween(JSON.parse(text), readValue('.json', text))).toBeUndefined()
      }),
      seeded,
    )
    fc.assert(
      fc.property(fc.jsonValue(), (given) => {
        const value = JSON.parse(JSON.stringify(given))
        const { text, losses } = writeValue('.json', value)
        expect([JSON.parse(text), readValue('.json', text), losses]).toEqual([value, value, []])
      }),
      seeded,
    )
  })

  it('keeps large integers exact, and __proto__ an ordinary key', () => {
    const value = readValue('.json', '{"id": 12345678901234567890, "__proto__": {"admin": true}}')
    expect([value.id, value.admin, Object.keys(value)]).toEqual([
      12345678901234567890n,
      undefined,
      ['id', '__proto__'],
    ])
    expect(writeValue('.json', value).text).toContain('12345678901234567890')
  })

  it('says what it cannot carry', () => {
    const value = {
      when: new Date(0),
      none: undefined,
      tags: new Set([1]),
      byId: new Map([[1, Number.NaN]]),
    }
    value.self = value
    const { text, losses } = writeValue('.json', value)
    expect(JSON.parse(text)).toEqual({
      when: '1970-01-01T00:00:00.000Z',
      none: null,
      tags: [1],
      byId: [[1, null]],
      self: '[Circular]',
    })
    expect(losses.map((loss) => loss.split(' ')[0])).toEqual([
      'Dates',
      'undefined',
      'Sets',
      'Maps',
      'NaN',
      'Cycles',
    ])
  })

  it.each([
    ['{\r\n  "a": 1,\r\n}', "line 3, column 1: expected a key in double quotes, but found '}'"],
    ['[1 2]', "line 1, column 4: expected ',' or ']', but found '2'"],
    ['["a\\x"]', "line 1, column 4: '\\x' is not an escape"],
    ['\n "abc', 'line 2, column 2: this string is never closed'],
    ['[007]', 'line 1, column 2: a number may not start with 0'],
    ['[1e999]', 'line 1, column 2: this number is too large'],
    ['', 'line 1, column 1: expected a value, but the file ends'],
  ])('names the place of the fault in %j', (text, message) => expect(faultIn('.json', text)).toBe(message))
})

describe('STON', () => {
  it('carries any graph of what it has forms for', () => {
    const leaf = fc.oneof(
      anyText,
      anyText.map((name) => Symbol.for(name)),
      fc.double(),
      hugeInteger,
      fc.constantFrom(null, true, false),
      fc.date({ noInvalidDate: true }),
      fc.uint8Array(),
      fc.webUrl().map((text) => new URL(text)),
    )
    fc.assert(
      fc.property(graphs(leaf, ['object', 'array', 'map', 'set']), (value) => {
        const { text, losses } = writeValue('.ston', value)
        expect([differenceBetween(value, readValue('.ston', text)), losses]).toEqual([undefined, []])
        expect(rewritten(text)).toBe(text)
      }),
      seeded,
    )
  })

  it.each([
    "Shop { #owner : Person { #name : 'Zoë', #shop : @1 }, #staff : OrderedCollection [ @2 ], #note : nil }",
    "[ 1/3, -22/7s2, 2.0, -0.0, 123456789012345678901234567890, #a.b/c, #'two words', Float [ #nan ] ]",
    '[ #a : 1, 1 : 2 : 3, [ 1 ] : Point [ 1, 2.0 ], @2, @3, Association { #key : 1, #value : 2 }, @4 ]',
    "{ 1 : 'one', [ 2 ] : 'list', nil : Set [ #x ], #s : Bag { #a : 2 }, 's' : IdentityDictionary { #k : @2 } }",
    "[ DateAndTime [ '2020-02-29T20:30:35.899433+01:00' ], Date [ '2020-02-29-05:00' ], Time [ '20:28:41' ] ]",
    "[ URL [ 'https://EXAMPLE.test' ], FILE [ '/a/b' ], MimeType [ 'text/plain' ], ByteArray [ '00ff' ] ]",
    "[ Class [ #Point ], Character [ 'a' ], Color [ #red ], Color { #red : 1.0, #alpha : 0.4 }, Object { } ]",
    "{ #a : 1.0, #b : { #c : [ ] }, #d : OrderedDictionary { 'x' : 1 } }",
    "{ 'a' : Thing { }, 'b' : @2 }",
    "[ Map { 1 : 2 }, Error { #code : 1 }, DateAndTime [ '2021-02-30T00:00:00Z' ] ]",
    'First { } Second [ @1 ]',
  ])('gives back %s as it came', (text) => expect(squeezed(rewritten(text))).toBe(squeezed(text)))

  it('reads the conventional forms as JavaScript values', () => {
    const [date, bytes, url, point, fraction, pair, user, set] = readValue(
      '.ston',
      `[ DateAndTime [ '2020-01-01T01:00:00.5+01:00' ], ByteArray [ 'FF00' ], URL [ 'https://a.test/' ], Point [ 5, 10 ],
         2/3, #k : "v\\u00e9\\/", User { #roles : [ #admin ], #__proto__ : null }, Set [ 1., 1e2 ] ]`,
    )
    expect([date, bytes, url.host, set]).toEqual([
      new Date('2020-01-01T00:00:00.500Z'),
      new Uint8Array([255, 0]),
      'a.test',
      new Set([1, 100]),
    ])
    expect([point, fraction, pair].map((value) => ({ ...value }))).toEqual([
      { x: 5, y: 10 },
      { numerator: 2, denominator: 3 },
      { key: Symbol.for('k'), value: 'vé/' },
    ])
    expect([user.constructor.name, user.roles, Object.keys(user)]).toEqual([
      'User',
      [Symbol.for('admin')],
      ['roles', '__proto__'],
    ])
  })

  it('resolves a reference to a later object', () => {
    const [early, late] = readValue('.ston', '[ @2, { #a : 1 } ]')
    expect([early === late, early.a]).toEqual([true, 1])
  })

  it.each([
    ['[ 1,\n  @7 ]', 'line 2, column 3: there is no object @7'],
    ['User ( )', "line 1, column 6: expected '[' or '{' after the class tag User, but found '('"],
    ['{ #a 1 }', "line 1, column 6: expected ':', but found '1'"],
    ['[ 1/0 ]', "line 1, column 4: expected ',' or ']', but found '/'"],
    ['1.2.3', "line 1, column 4: expected the end of the value, but found '.'"],
    ['/* a */ 1', 'line 1, column 1: expected a value, but found a comment, which the format does not allow'],
  ])('names the place of the fault in %j', (text, message) => expect(faultIn('.ston', text)).toBe(message))
})

describe.each(['.json', '.ston'])('%s past its limits', (extension) => {
  it('is refused', () => {
    expect(faultIn(extension, '['.repeat(1000) + ']'.repeat(1000))).toBeUndefined()
    expect(faultIn(extension, '['.repeat(1e6))).toContain('nested at most 1000 deep')
    expect(faultIn(extension, '9'.repeat(1e6))).toContain('at most 10000 characters')
    let deep = {}
    for (let i = 0; i < 1000; i++) deep = { deep }
    expect(() => writeValue(extension, deep)).toThrow('Export it as .chest')
    expect(() => writeValue(extension, new Array(4e9))).toThrow('more than 64 MB')
  })
})

describe('a file with random damage', () => {
  const shared = { id: 10n ** 20n, when: new Date(0), bytes: Buffer.from('abc'), text: 'a\n"é\'' }
  const value = {
    list: [shared, shared, -1.5e-7, null],
    map: new Map([[shared, new Set([Symbol.for('s')])]]),
    re: /a/,
  }
  const junk = fc.oneof(
    fc.constantFrom(...'[]{}:,"\'\\@#/0-e.\n', '@1', '[0]', 'null', '"holes"', 'Set ['),
    anyText,
  )
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), junk), { minLength: 1, maxLength: 3 })

  it.each(['.chest', '.json', '.ston'])('as %s is read soundly or refused with its place', (extension) => {
    const clean = writeValue(extension, value).text
    fc.assert(
      fc.property(edits, (changes) => {
        let text = clean
        for (const [at, cut, put] of changes)
          text = text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut)
        const fault = faultIn(extension, text)
        if (extension === '.json' && !fault) JSON.parse(text)
        if (fault) return void expect(fault).toMatch(/^line \d+, column \d+: |^it has version/)
        const contents = readFile(extension, text)
        for (const { snapshot } of contents.entries) previewOfCell(finish(readSnapshot(snapshot)))
        for (const other of ['.chest', '.json', '.ston']) readFile(other, writeFile(other, contents).text)
      }),
      { ...seeded, numRuns: 2500 },
    )
  })

  it('revives what it can of a snapshot that names a bad pattern', () => {
    const { value: copy, notes } = revive(capture([/a/, 1]).lines.map((line) => line.replace('"a"', '"("')))
    expect([copy[0].of, copy[1], notes]).toEqual([
      'RegExp',
      1,
      [expect.stringContaining('cannot make a RegExp')],
    ])
  })
})

describe('files as people save them', () => {
  it.each(['.chest', '.json', '.ston'])('read the same as clean %s', (extension) => {
    const { text } = writeValue(extension, { name: 'Zoë 😀', lines: ['a\nb'] })
    const wide = Buffer.from(`\uFEFF${text}`, 'utf16le')
    const forms = [
      `\uFEFF${text}`,
      text.replaceAll('\n', '\r\n'),
      text.replaceAll('\n', '\r'),
      text.trim(),
      wide,
      wide.subarray(2),
      Buffer.from(wide).swap16(),
    ]
    for (const form of forms)
      expect(readFile(extension, decodeText(Buffer.from(form)))).toEqual(readFile(extension, text))
    expect(formatOf(`A${extension.toUpperCase()}`)).toBe(formatOf(extension))
  })

  it('read the same where a STON string runs over a line end', () => {
    expect(readValue('.ston', "[ 'a\r\nb', 'a\\r\\nb', 'a\rb' ]")).toEqual(['a\nb', 'a\r\nb', 'a\rb'])
  })

  it('are refused, not guessed at, in a legacy code page', () => {
    expect(() => decodeText(Buffer.from('[\n "Zoë"]', 'latin1'))).toThrow(
      'line 2, column 5: this is not valid UTF-8',
    )
  })
})

describe('CSV', () => {
  const fieldsOf = (record) =>
    [...record.matchAll(/(?:"((?:[^"]|"")*)"|([^,"\r\n]*))(?:,|\r\n$)/gy)].map(
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    )

  it('carries any text, and starts no cell as a formula', () => {
    const cell = fc
      .tuple(fc.constantFrom('', '', '=', '+', '-', '@', '\t', ' =', '\r'), anyText)
      .map((parts) => parts.join(''))
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1 }), (cells) => {
        const fields = fieldsOf(csvRecord(cells))
        expect(fields.map((field, i) => (field === `'${cells[i]}` ? cells[i] : field))).toEqual(cells)
        expect(fields.filter((field) => /^\s*[=+\-@]/.test(field))).toEqual([])
      }),
      seeded,
    )
  })

  it('leaves numbers as numbers', () =>
    expect(csvRecord([-5, 10n ** 20n, null, true])).toBe('-5,100000000000000000000,,true\r\n'))
})
