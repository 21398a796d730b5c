import { addSegment, GenMapping, toEncodedMap } from '@jridgewell/gen-mapping'
import { TraceMap, traceSegment } from '@jridgewell/trace-mapping'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseMap } from '../../../main/debugger/sources/map-format'

const seeded = { seed: 5, numRuns: 200 }
const segments = fc.uniqueArray(
  fc.tuple(fc.nat(8), fc.nat(5000), fc.nat(3), fc.nat(100_000), fc.nat(300), fc.nat(2)),
  {
    selector: ([line, column]) => `${line}:${column}`,
  },
)

test('finds the same original position as another decoder', async () => {
  await fc.assert(
    fc.asyncProperty(segments, fc.nat(8), fc.nat(5000), async (list, lineNumber, columnNumber) => {
      const map = new GenMapping()
      for (const [line, column, source, originalLine, originalColumn, name] of list) {
        if (source === 0) addSegment(map, line, column)
        else
          addSegment(
            map,
            line,
            column,
            `${source}.ts`,
            originalLine,
            originalColumn,
            name ? `n${name}` : undefined,
          )
      }
      const text = JSON.stringify(toEncodedMap(map))
      const found = (await parseMap(text)).mappings.covering({ lineNumber, columnNumber })
      const [column, source = -1, line, originalColumn, name = -1] =
        traceSegment(new TraceMap(text), lineNumber, columnNumber) ?? []
      expect(found?.generated.columnNumber).toBe(column)
      if (found) expect([found.source, found.name]).toEqual([source, name])
      if (source >= 0) expect(found?.original).toEqual({ lineNumber: line, columnNumber: originalColumn })
    }),
    seeded,
  )
})

test('any mappings are either read or refused with a reason', async () => {
  await fc.assert(
    fc.asyncProperty(fc.stringMatching(/^[AaCDg+/9,;!é]{0,40}$/), async (mappings) => {
      const outcome = await parseMap(JSON.stringify({ sources: ['a'], mappings })).then(
        (map) => `read ${map.mappings.length}`,
        (error) => error.message,
      )
      expect(outcome).toMatch(/^(read \d+|its mappings are .*)$/)
    }),
    seeded,
  )
})

test('reads sections, roots, a guard line and columns that go backwards', async () => {
  const sections = [
    { offset: { line: 0, column: 0 }, map: { sourceRoot: 'lib', sources: ['a.ts'], mappings: 'UAAA,LACA' } },
    { offset: { line: 2, column: 4 }, map: { sources: ['b.ts'], ignoreList: [0], mappings: 'AAAA;AACA' } },
  ]
  const { sources, mappings } = await parseMap(`)]}'\n${JSON.stringify({ version: 3, sections })}`)
  expect(sources).toMatchObject([
    { name: 'lib/a.ts', ignored: false },
    { name: 'b.ts', ignored: true },
  ])
  expect(mappings.covering({ lineNumber: 0, columnNumber: 7 })?.original.lineNumber).toBe(1)
  expect(mappings.covering({ lineNumber: 2, columnNumber: 3 })).toBeUndefined()
  expect(mappings.firstFrom(1, { lineNumber: 1, columnNumber: 0 })?.generated).toEqual({
    lineNumber: 3,
    columnNumber: 0,
  })
})

test('the event loop turns while a big map is read', async () => {
  let turns = 0
  let reading = true
  const turn = () => reading && setImmediate(() => ++turns && turn())
  turn()
  const { mappings } = await parseMap(
    JSON.stringify({ sources: ['a'], mappings: 'AACA,CAAC;'.repeat(400_000) }),
  )
  reading = false
  expect(mappings.length).toBe(800_000)
  expect(turns).toBeGreaterThan(19)
})
